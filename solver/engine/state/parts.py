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
from solver.engine.parameters import DiveSchedule, Diving, Revising, Running
from solver.engine.state.run import Run


class Part(NamedTuple):
    """A problem that can be solved by itself: its view of the run, and its master."""

    run: Run
    master: Master

    @property
    def has_slack(self) -> bool:
        """Whether the LP covers nearly every flight, which it can then do in very many ways."""
        instance = self.run.instance
        everything = instance.worth[self.master.scope.flights].sum()
        flown = self.run.incumbent.lp_value_before_rewards
        return instance.counts_flights and bool(flown > 0.99 * everything)

    @property
    def has_rewards(self) -> bool:
        """Whether it has old pairings that a revision is rewarded for keeping."""
        instance = self.run.instance
        return bool(instance.rewards_within(self.master.scope).any() or instance.fees.any())

    @property
    def is_repair(self) -> bool:
        """Whether it is a revision that keeps most crews, and is too large to exhaust.

        Any new crew must be charged too, or else part of the schedule is planned afresh.
        """
        instance, plan = self.run.instance, self.run.incumbent.best
        if not (instance.old_crews and instance.old_crews.charges_every_new_crew):
            return False
        changed = len(plan) - instance.kept_pairings.mask(plan).sum()
        most = max(Revising.few_crews, Revising.small_share_of_crews * len(plan))
        return bool(changed <= most and not instance.whole.is_small)

    @property
    def is_large(self) -> bool:
        return bool(self.master.scope.flights.sum() > Running.large)

    @property
    def skips_dives(self) -> bool:
        """Whether it is large, with a plan that is quicker to improve than to replace."""
        is_close = self.run.incumbent.gap < Diving.gap_to_repair
        return self.is_large and (
            self.has_rewards or (self.run.instance.counts_flights and is_close)
        )

    @property
    def careful_dive(self) -> DiveSchedule:
        return Diving.careful if self.run.instance.counts_flights else Diving.careful_under_costs

    @property
    def starts_from_flow(self) -> bool:
        """Whether crews are scarce and the LP slow, so that the flow relaxation is a short cut."""
        is_capped = bool(np.isfinite(self.master.scope.crews))
        return not self.run.instance.counts_flights or (is_capped and self.is_large)

    def guided_by(self, scale: float, further: Sequence[Charges], columns_from: Master) -> "Part":
        """This part under the values of `Values.guiding`, as an LP to guide its dives."""
        run = self.run.guided_by(
            self.run.instance.values.guiding(scale, further), self.master.scope
        )
        return Part(run, Master.guiding(run.instance, columns_from, self.run.incumbent.best))


def split(run: Run, master: Master) -> list[Part]:
    """The independent parts, smallest first. What a part finds or proves counts for `run` too."""
    instance, scope = run.instance, master.scope
    scopes = [_of_groups(instance, scope, groups) for groups in _linked_groups(instance, scope)]
    scopes = sorted((own for own in scopes if own.flights.any()), key=lambda own: own.flights.sum())
    if len(scopes) < 2 or np.isfinite(scope.caps[0]):
        return [Part(run, master)]
    return [
        Part(own, master.within(each))
        for own, each in zip(run.divided(scopes), scopes, strict=True)
    ]


def _linked_groups(instance: Instance, scope: Scope) -> list[Array]:
    """A mask for each set of groups that a chain of shared flights links."""
    operable = (instance.operable & scope.flights).astype(float)
    if len(operable) == 1:
        return [np.ones(1, bool)]
    import networkx as nx  # Slow to load, and one group does not need it.

    shares_a_flight = nx.from_numpy_array(operable @ operable.T > 0)
    # A fixed order, since it decides which of two parts of one size draws random numbers first.
    components = sorted(nx.connected_components(shares_a_flight), key=min, reverse=True)
    return [np.isin(np.arange(len(operable)), list(groups)) for groups in components]


def _of_groups(instance: Instance, scope: Scope, groups: Array) -> Scope:
    own = scope.only(instance.operable[groups].max(axis=0))
    return replace(own, caps=np.where(np.append(True, groups), scope.caps, 0))
