"""A plan, its target and its assumptions in plain words."""

import numpy as np

from app.translations.voice import Voice
from model.planning.levels import Level, Response
from model.planning.origin import Origin
from model.planning.plan import Plan, Rule
from model.planning.risk import Criterion
from model.planning.scenario import Forecast, Scenario
from model.planning.solver import holding_take
from model.planning.target import Floor, Outlook, Target
from model.settings.parts import BEARS


def number(value: float) -> str:
    """As it was typed: 35,000, 1.5 or 0.125."""
    return f"{value:,.6f}".rstrip("0").rstrip(".")


def percent(fraction: float) -> str:
    return f"{number(round(100 * fraction, 4))}%"


def amount_words(rule: Rule, voice: Voice) -> str:
    """For a slider's handle: 35,000頭, 1.5倍."""
    return voice(f"plan.amount.{rule.kind}", amount=number(rule.amount))


def rule_words(rule: Rule, voice: Voice) -> str:
    if rule.kind == "quota" and rule.amount == 0:
        return voice("plan.rule.none")
    if (rule.kind, rule.amount) in (("rate_multiple", 1), ("rate_step", 0)):
        return voice("plan.rule.current_rate")
    if rule.kind in ("levels", "hold") and rule.amount == 1:
        return voice(f"plan.rule.whole.{rule.kind}")
    first, second = number(1 + rule.amount), number(1 + 2 * rule.amount)
    return voice(f"plan.rule.{rule.kind}", amount=number(rule.amount), first=first, second=second)


def plan_words(plan: Plan, origin: Origin, voice: Voice) -> str:
    """Its rules in order. `plan_details` has the rest."""
    start, words = plan.rule_starts(origin.first_capture_year), rule_words(plan.rule, voice)
    if origin.species in BEARS and plan.rule == Rule():  # conflict captures may still go on
        words = voice("plan.rule.closed")
    if origin.sexes and plan.rule.amount and not _sets_sexes(plan.rule):
        words = voice("plan.words.females", rule=words, share=percent(origin.female_share(plan.female_share)))
    parts = [words]
    if start > origin.first_capture_year:
        parts = [voice("plan.words.from", year=voice.year(start), rule=words)]
    for phase in plan.later:
        parts.append(
            voice("plan.words.then", year=voice.year(phase.start), rule=rule_words(phase.rule, voice))
        )
    if plan.uptake != 1:
        return voice("plan.words.with_uptake", parts=parts, share=percent(plan.uptake))
    return voice("plan.words.parts", parts=parts)


def _sets_sexes(rule: Rule) -> bool:
    return bool(rule.response and any(each.female_share is not None for each in rule.response.levels))


def plan_details(plan: Plan, origin: Origin, voice: Voice) -> list[str]:
    first, details = origin.first_capture_year, []
    for decided, key in ((True, "plan.words.decided"), (False, "plan.words.table")):
        years = [
            voice("plan.words.year_head", year=voice.year(each.year), head=voice.head(each.head))
            for each in sorted(plan.table, key=lambda each: each.year)
            if each.year >= first and each.decided == decided
        ]
        details += [voice(key, years=years)] if years else []
    if plan.waits(first):
        details.append(voice("plan.words.waits", year=voice.year(plan.rule_starts(first))))
    if plan.block_years > 1:
        details.append(voice("plan.words.blocks", years=plan.block_years, limit=percent(plan.block_shift)))
    if plan.effort_limit:
        source = (
            "record"
            if origin.record.captures and plan.effort_limit == origin.record.usual_limit
            else "chosen"
        )
        limit = voice(f"plan.words.effort.{source}", limit=number(plan.effort_limit))
        falling = voice("plan.words.effort.falling", limit=limit, share=percent(plan.effort_decline))
        details.append(falling if plan.effort_decline else limit)
    details += [_response_words(rule.response, origin, voice) for rule in plan.rules if rule.response]
    if plan.ceiling:
        key = "plan.words.ceiling" if plan.ceiling_confirmed else "plan.words.unconfirmed_ceiling"
        details.append(voice(key, levels=[_level_row(each, origin, voice) for each in plan.ceiling]))
    return details


def _response_words(response: Response, origin: Origin, voice: Voice) -> str:
    base = voice.year(response.base_year or origin.year)
    gauge = voice(f"plan.gauge.{response.gauge}", base=base, series=response.series)
    rows = [_level_row(each, origin, voice) for each in response.levels]
    if response.most_change:
        rows.append(voice("plan.words.most_change", share=percent(response.most_change)))
    if response.interval > 1:
        rows.append(voice("plan.words.interval", years=response.interval))
    return voice("plan.words.levels", gauge=gauge, levels=rows)


def _level_row(level: Level, origin: Origin, voice: Voice) -> str:
    take = percent(level.take) if level.unit == "share" else voice.head(level.take)
    if origin.sexes and level.female_share is not None:
        take = voice("plan.words.females", rule=take, share=percent(level.female_share))
    span = "top" if level.high is None else "middle" if level.low else "bottom"
    return voice(f"plan.words.level.{span}", low=number(level.low), high=number(level.high or 0), take=take)


def plan_label(plan: Plan, origin: Origin, voice: Voice) -> str:
    return plan.name or plan_words(plan, origin, voice)


def level_words(target: Target, voice: Voice) -> str:
    """2011年度の半分, 5頭/km²."""
    kind = "half" if (target.kind, target.level) == ("share", 0.5) else target.kind
    level = percent(target.level) if target.kind == "share" else number(target.level)
    return voice(f"plan.level.{kind}", level=level, base=voice.year(target.base_year), series=target.series)


def target_words(target: Target, voice: Voice) -> str:
    return voice("plan.words.target", year=voice.year(target.year), level=level_words(target, voice))


def floor_words(floor: Floor, voice: Voice) -> str:
    return (
        voice("plan.floor.share", share=percent(floor.level))
        if floor.kind == "share"
        else voice.head(floor.level)
    )


def goal(scenario: Scenario, voice: Voice) -> dict[str, str]:
    """The values that a sentence about reaching the target quotes."""
    target = scenario.target
    return {
        "year": voice.year(target.year),
        "level": level_words(target, voice),
        "probability": percent(scenario.probability),
    }


def leads_with_floor(scenario: Scenario, origin: Origin) -> bool:
    """With bears, the question is how many can be taken safely."""
    return scenario.floor is not None and origin.species in BEARS


def lead_chance(scenario: Scenario, origin: Origin, outlook: Outlook) -> float:
    return outlook.too_few or 0 if leads_with_floor(scenario, origin) else outlook.chance


def plan_sentence(forecast: Forecast, voice: Voice) -> str:
    """毎年35,000頭を捕獲すると、2018年度までに半減する確率は62%です。"""
    scenario, origin = forecast.scenario, forecast.origin
    if origin.supports == "nothing":
        return voice("plan.sentence.nearly_gone" if origin.is_nearly_gone else "plan.sentence.unsupported")
    return "".join(sentence_parts(scenario, lead_chance(scenario, origin, forecast.outlook), origin, voice))


def sentence_parts(scenario: Scenario, chance: float, origin: Origin, voice: Voice) -> tuple[str, str, str]:
    """What comes before the chance, the chance, and what comes after."""
    target, floor = scenario.target, scenario.floor if leads_with_floor(scenario, origin) else None
    is_halving = (target.kind, target.level, target.base_year) == ("share", 0.5, origin.year)
    sentence = voice(
        f"plan.sentence.{'floor' if floor else 'halving' if is_halving else 'level'}",
        opening=_opening(scenario, origin, voice),
        year=voice.year(scenario.horizon if floor else target.year),
        level=floor_words(floor, voice) if floor else level_words(target, voice),
        chance=voice.chance(chance),
    )
    counts_head = (floor or target).kind in ("head", "density")
    if origin.supports == "nothing" or (origin.supports == "trend" and counts_head):
        sentence = voice(f"plan.sentence.{origin.supports}", sentence=sentence)
    return sentence.rpartition(voice.chance(chance))


def _opening(scenario: Scenario, origin: Origin, voice: Voice) -> str:
    plan = scenario.plan
    start = plan.rule_starts(origin.first_capture_year)
    is_plain = plan.rule.kind == "quota" and not plan.later and plan.uptake == 1
    opening = "rules" if not is_plain else "quota" if plan.rule.amount else "none"
    if opening == "none" and start > origin.first_capture_year:
        opening = "none_from"
    has_surges = bool(scenario.assumptions.conflict and origin.record.captures)
    if opening == "quota" and (plan.effort_limit or plan.ceiling or has_surges):
        opening = "aim"
    if opening in ("none", "none_from") and has_surges:
        opening = "conflict_only"
    return voice(f"plan.opening.{opening}", plan=plan_words(plan, origin, voice), year=voice.year(start))


def steady_sentence(forecast: Forecast, voice: Voice, *, at_target: bool = False) -> str:
    """The take that holds the population where it is, or at the target."""
    origin, scenario = forecast.origin, forecast.scenario
    if (take := holding_take(forecast, at_target=at_target)) is None:
        return voice("plan.steady.no_females")
    median, low, high = voice.estimate(take)
    aim = voice("plan.steady.target", level=level_words(scenario.target, voice))
    what = aim if at_target else voice("plan.steady.today", year=voice.year(origin.year))
    sentence = voice(
        "plan.steady.exact" if low == high else "plan.steady.interval",
        what=what,
        median=median,
        low=low,
        high=high,
    )
    share = percent(origin.female_share(scenario.plan.female_share))
    return voice.joined(sentence, voice("plan.steady.females", share=share)) if origin.sexes else sentence


def assumption_lines(forecast: Forecast, voice: Voice, *others: Plan) -> list[str]:
    """All that this plan, and any others shown with it, rest on."""
    plans = (forecast.scenario.plan, *others)
    rules = [rule for plan in plans for rule in plan.rules]
    lines = [*typed_words(forecast, voice), growth_words(forecast, voice), noise_words(forecast, voice)]
    first = forecast.origin.first_capture_year
    if any(rule.is_rate for rule in rules) or any(plan.waits(first) or plan.effort_limit for plan in plans):
        lines.append(rate_words(forecast, voice))
    if any(rule.is_pbr for rule in rules):
        future = forecast.future
        interval, cv = future.assumptions.survey_interval, number(future.assumptions.survey_cv)
        lines.append(voice("plan.assumed.pbr", interval=interval, cv=cv, growth=f"{future.max_growth:.3g}"))
    responses = [rule.response for rule in rules if rule.response]
    if any(each.gauge == "index" for each in responses):
        lines.append(voice("plan.assumed.index"))
    if any(each.gauge != "index" for each in responses) or any(plan.ceiling for plan in plans):
        lines.append(voice("plan.assumed.survey", cv=number(forecast.scenario.assumptions.survey_cv)))
    if any(rule.kind == "hold" for rule in rules):
        lines.append(voice("plan.assumed.hold"))
    if forecast.origin.has_units:
        lines.append(voice("plan.assumed.one_herd"))
    return lines + surprise_lines(forecast, voice)


def surprise_lines(forecast: Forecast, voice: Voice) -> list[str]:
    """What is assumed of disease and of conflict."""
    future, chosen, lines = forecast.future, forecast.scenario.assumptions, []
    if forecast.origin.extra_mortality is not None:
        killed = 0 if future.share_killed is None else float(np.median(future.share_killed))
        lines.append(
            voice(
                f"plan.assumed.disease.{chosen.disease}", killed=killed, chance=percent(chosen.return_chance)
            )
        )
    if future.conflict is not None:
        record = forecast.origin.record.total(chosen.conflict)
        ends = {"low": voice.head(record.min()), "high": voice.head(record.max())}
        lines.append(voice("plan.assumed.conflict", columns=chosen.conflict, years=len(record), **ends))
    return lines


def typed_words(forecast: Forecast, voice: Voice) -> list[str]:
    if (typed := forecast.scenario.typed) is None:
        return []
    limit = voice.head(typed.capacity) if typed.capacity else voice("plan.assumed.unlimited")
    figures = {"head": voice.head(typed.population), "cv": number(typed.cv), "capacity": limit}
    growth = percent(typed.growth_rate - 1)
    return [voice("plan.assumed.typed", year=voice.year(typed.year), growth=growth, **figures)]


def growth_words(forecast: Forecast, voice: Voice) -> str:
    return voice("plan.assumed.growth", choice=voice(f"plan.growth.{forecast.future.growth}"))


def noise_words(forecast: Forecast, voice: Voice) -> str:
    error = float(np.median(forecast.future.process_error))
    source = "none" if error == 0 else "chosen" if forecast.scenario.assumptions.process_error else "fitted"
    return voice(f"plan.assumed.noise.{source}", error=f"{error:.3g}")


def rate_words(forecast: Forecast, voice: Voice) -> str:
    definition = voice(f"plan.rate.{forecast.future.rate}")
    if (current := forecast.origin.current_rates.get(forecast.future.rate)) is None:
        return voice("plan.problem.no_rate")
    rate = float(np.median(current.draws))
    return voice("plan.assumed.rate", definition=definition, year=voice.year(current.year), rate=rate)


def criterion_words(criterion: Criterion, voice: Voice) -> str:
    share, limit = percent(criterion.share), percent(criterion.limit)
    return voice(f"plan.criterion.{criterion.event}", years=criterion.years, share=share, limit=limit)
