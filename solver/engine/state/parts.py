"""Groups that share no flight and no cap are separate problems, each with its own bound."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from solver.engine.arrays.extension import Charges
from solver.engine.arrays.instance import Instance
from solver.engine.arrays.kernel import Array
from solver.engine.arrays.scope import Scope
from solver.engine.master.master import Master
from solver.engine.parameters import Running
from solver.engine.state.run import Run


class Part(NamedTuple):
    run: Run
    master: Master

    @property
    def has_slack(self) -> bool:
        """The LP covers about every flight, and so in very many ways."""
        instance = self.run.instance
        everything = instance.worth[self.master.scope.flights].sum()
        flown = self.run.incumbent.lp_value_before_rewards
        return instance.counts_flights and bool(flown > 0.99 * everything)

    @property
    def has_rewards(self) -> bool:
        return bool(self.run.instance.rewards_within(self.master.scope).any())

    @property
    def is_large(self) -> bool:
        return bool(self.master.scope.flights.sum() > Running.large)

    @property
    def is_limited_by_crews(self) -> bool:
        """By what they cost, or by a cap."""
        return not self.run.instance.counts_flights or bool(np.isfinite(self.master.scope.crews))

    def guided_by(self, scale: float, further: Sequence[Charges], columns_from: Master) -> "Part":
        """For other values, as in `Values.guiding`, whose LP is to guide this part's dives."""
        run = self.run.guided_by(
            self.run.instance.values.guiding(scale, further), self.master.scope
        )
        return Part(run, Master.guiding(run.instance, columns_from, self.run.incumbent.best))


def split(run: Run, master: Master) -> list[Part]:
    """Smallest first. Whatever a part finds or proves counts for `run` too."""
    instance, scope = run.instance, master.scope
    sets = np.unique(_linked(instance, scope), axis=0)
    scopes = [_of_groups(instance, scope, groups) for groups in sets]
    scopes = sorted((own for own in scopes if own.flights.any()), key=lambda own: own.flights.sum())
    if len(scopes) < 2 or np.isfinite(scope.caps[0]):
        return [Part(run, master)]
    return [
        Part(own, master.within(each))
        for own, each in zip(run.divided(scopes), scopes, strict=True)
    ]


def _linked(instance: Instance, scope: Scope) -> Array:
    """[group, group]: whether a chain of shared flights links the two."""
    operable = (instance.operable & scope.flights).astype(float)
    linked = (operable @ operable.T > 0) | np.eye(len(operable), dtype=bool)
    for between in range(len(linked)):
        linked |= np.outer(linked[:, between], linked[between])
    return linked


def _of_groups(instance: Instance, scope: Scope, groups: Array) -> Scope:
    own = scope.only(instance.operable[groups].max(axis=0))
    return replace(own, caps=np.where(np.append(True, groups), scope.caps, 0))
