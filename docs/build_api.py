"""Build the API reference from the docstrings, into build/api. It needs the `docs` extra."""

from pathlib import Path

import pdoc

import solver

PACKAGES = ("solver", "solver.model", "solver.files", "solver.engine", "solver.whatif")
OUTPUT = Path(__file__).parent.parent / "build/api"


def main() -> None:
    # `solver` loads some names on first use, and pdoc sees only those that are loaded.
    vars(solver).update({name: getattr(solver, name) for name in solver.__all__})
    pdoc.render.configure(footer_text=f"Cargo Crew Planner {solver.__version__}")
    # pdoc would take the exported function `solve` for the private module of the same name.
    pdoc.pdoc(*PACKAGES, "!solver.engine.solve", output_directory=OUTPUT)
    print(f"The API reference is at {OUTPUT / 'index.html'}")


if __name__ == "__main__":
    main()
