import numpy as np
import pytest

from model.planning import Forecast, Plan, Rule, Scenario, Target, from_fit
from model.units.allocation import Sharing, allocate
from model.units.joint import joint_units
from model.units.projection import UnitFutures
from model.values import Refusal
from tests.joint_fits import joint_fit

SCENARIO = Scenario(plan=Plan(), target=Target(level=0.7, year=2029, base_year=2024), probability=0.7)


def names():
    return list(joint_fit().table.units)


def limited(limit):
    return SCENARIO.replace(plan=Plan(effort_limit=limit))


def test_with_modest_quotas_the_units_add_up_to_the_wholes_projection():
    fit = joint_fit()
    futures = UnitFutures(joint_units(fit), SCENARIO, 1000)
    quotas = 0.08 * futures.first_peak
    whole = Forecast(from_fit(fit), SCENARIO.replace(plan=Plan(rule=Rule(amount=quotas.sum()))))
    ratio = futures.projected(quotas)[-1].sum(axis=0) / whole.projection.population.at(2029)
    assert np.median(ratio) == pytest.approx(1, abs=0.04)


def test_equal_rates_only_just_reach_the_target():
    found = allocate(joint_fit(), SCENARIO, Sharing())
    assert found.quotas.dtype.kind == "i"
    assert np.ptp(found.rates) < 0.01
    assert 0.7 <= found.zones[""] < 0.73
    assert allocate(joint_fit(), SCENARIO.replace(probability=0.9), Sharing()).total > found.total


def test_the_least_take_is_less_and_reaches_it_too():
    least = allocate(joint_fit(), SCENARIO, Sharing(method="least_take"))
    assert least.total < allocate(joint_fit(), SCENARIO, Sharing()).total
    assert not least.out_of_reach


def test_fixing_one_unit_lower_raises_the_others():
    free = allocate(joint_fit(), SCENARIO, Sharing())
    place = free.quotas.argmax()
    fixed = allocate(joint_fit(), SCENARIO, Sharing(fixed={names()[place]: 3}))
    assert fixed.quotas[place] == 3
    assert (np.delete(fixed.quotas - free.quotas, place) > 0).all()
    assert fixed.chances[place] < free.chances[place]


def test_no_unit_is_asked_for_more_than_it_can_manage_and_a_miss_is_said():
    roomy, tight = (allocate(joint_fit(), limited(limit), Sharing()) for limit in (4, 0.5))
    assert (roomy.quotas <= roomy.most).all()
    assert (roomy.out_of_reach, tight.out_of_reach) == ([], [""])
    assert (tight.quotas == tight.most).all()
    for shortfall, is_missed in ((0, False), (0.1, True)):
        sharing = Sharing(effort_limit=tight.needed_limit - shortfall)
        assert bool(allocate(joint_fit(), limited(0.5), sharing).out_of_reach) == is_missed


def test_a_unit_that_its_quota_would_empty_is_marked():
    first = allocate(joint_fit(), SCENARIO, Sharing())
    fixed = {names()[0]: int(first.most[0]), names()[1]: 0}
    assert allocate(joint_fit(), SCENARIO, Sharing(fixed=fixed)).is_drained[:2].tolist() == [True, False]


def test_each_zone_reaches_its_own_density():
    zones = {name: "ab"[place % 2] for place, name in enumerate(names())}
    sharing = Sharing(by_zone=True, zones=zones, densities={"a": 8, "b": 12})
    found = allocate(joint_fit(), SCENARIO, sharing)
    assert all(0.7 <= chance < 0.8 for chance in found.zones.values())
    assert found.rates[0] > found.rates[1]
    with pytest.raises(Refusal, match=r"no_density.*'b'"):
        allocate(joint_fit(), SCENARIO, sharing.replace(densities={"a": 10}))


def test_an_animals_worth_is_what_taking_it_does_to_the_projection():
    futures = UnitFutures(joint_units(joint_fit()), limited(2), 50)
    quotas = 0.25 * futures.first_peak
    for place, nudge in enumerate(1e-4 * np.eye(len(quotas))):
        fall = (futures.projected(quotas) - futures.projected(quotas + nudge))[-1].sum(axis=0)
        np.testing.assert_allclose(futures.worth(quotas)[place], fall / 1e-4, atol=1e-3)
