from solver.engine.state.parts import Part


def plan_large(part: Part) -> None:
    pass
