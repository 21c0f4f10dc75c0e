"""Each question's part of a report, from the same functions as its page."""

import operator
from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeAlias

from wavecore.data.preparation import TRANSFORMS, Prepared, prepare
from wavecore.errors import InputError
from wavecore.figures import cointegration as panel_figures
from wavecore.figures.energy import dot_chart, spectrum_figure
from wavecore.figures.nulls import null_figure, null_grid
from wavecore.figures.series import series_figure
from wavecore.figures.variability import panels_figure
from wavecore.progress import steps
from wavecore.report import cointegration, energy, methods, unit_root, variability
from wavecore.report import cointegration_readings as ranks_reading
from wavecore.report import unit_root_readings as reading
from wavecore.report.analysis import SECTIONS, Analysis
from wavecore.report.document import Section
from wavecore.report.python import call, detrending
from wavecore.simulation.energy_profile import energy_profile, scale_profile
from wavecore.stationarity.cautions import find_cautions
from wavecore.unitroot.diagnosis import diagnose

Run: TypeAlias = Callable[..., Any]


def _use(section: Section, prepared: Prepared) -> Prepared:
    section.data = prepared
    subject = prepared.label if prepared.frame.shape[1] == 1 else ", ".join(prepared.frame)
    section.notes([f"Data: {subject}; {prepared.extent}.", *prepared.notes])
    return prepared


def _unit_root(section: Section, analysis: Analysis, run: Run) -> None:
    prepared = _use(section, prepare(analysis.data, analysis.preparation))
    chosen, y = analysis.unit_root, prepared.series
    found = run(diagnose, y, **chosen.options)
    rates = run(unit_root.false_alarms, y, found.trend, chosen.alpha, chosen.seed)
    section.answer(found.headline, found.evidence)
    section.add("text", f"{found.integration} {found.advice} {reading.read_trend(found)}")
    for kind, sentence in found.cautions_by_kind.items():
        section.add("caution", sentence, reading.CAUTION_TITLES[kind])
    section.add("figure", series_figure(prepared.frame, prepared.label), "The series")
    section.add("text", reading.read_agreement(found, rates))
    section.table("Unit-root tests", reading.results_table(found, rates), reading.FORMATS)
    section.notes(reading.table_notes(found))
    section.table("Settings of the tests", reading.settings_table(found), reading.FORMATS)
    others = list(unit_root.compared_tests(found).values())
    section.add("figure", null_grid(others, chosen.alpha), "Null distributions")
    section.methods = methods.unit_root(found, chosen)
    section.code.append(call("diagnose", **chosen.options))
    single = analysis.single_test
    if replace(single, resampling="wavestrap") != unit_root.SingleTestSettings():
        options = unit_root.single_test_options(single, found.trend, chosen)
        result = unit_root.run_test(single.test, y, **options)
        section.add("figure", null_figure(result, chosen.alpha), f"{result.name}, as you set it")
        section.add("text", reading.read_result(result, chosen.alpha))
        section.notes(reading.result_notes(result))
        section.code.append(call(f"{single.test}_test", **options))


def _energy(section: Section, analysis: Analysis, run: Run) -> None:
    chosen, prepared = analysis.energy, _use(section, prepare(analysis.data, analysis.preparation))
    arguments = prepared.series, chosen.trend, chosen.wavelet, chosen.levels
    profile, scales = run(energy_profile, *arguments), run(scale_profile, *arguments)
    section.answer(*energy.read_shares(profile))
    section.add("figure", dot_chart(profile), "Energy by scale")
    section.notes(energy.profile_notes(profile, chosen))
    section.add("figure", spectrum_figure(scales), "Wavelet power spectrum")
    section.add("text", energy.read_spectrum(scales))
    section.table("Wavelet variance", energy.spectrum_table(scales))
    section.methods = methods.energy(chosen)
    options = {"wavelet": chosen.wavelet, "levels": chosen.levels}
    for function, nobs in (("energy_decomposition", profile.nobs), ("wavelet_variance", None)):
        section.code.append(detrending(chosen.trend, nobs) + call(function, **options))


def _variability(section: Section, analysis: Analysis, run: Run) -> None:
    chosen, preparation = analysis.variability, analysis.preparation
    prepared = prepare(analysis.data, preparation)
    while proposal := run(variability.propose, prepared, preparation.transform):
        if chosen.as_it_is and proposal.field == "transform":
            section.add("caution", proposal.reason, "The result below may mislead")
            break
        section.add("text", f"{proposal.reason} So this part will {proposal.action.lower()}.")
        preparation = replace(preparation, **{proposal.field: proposal.value})
        prepared = prepare(analysis.data, preparation)
    found = run(variability.analyse, _use(section, prepared).series, **chosen.options)
    section.answer(*variability.read_overall(found, chosen.alpha))
    for title, sentence in find_cautions(found).items():
        section.add("caution", sentence, title)
    section.add("figure", panels_figure(found, found.levels), "Variability by level")
    readings = (variability.read_panel(x, prepared.frequency, chosen.alpha) for x in found.levels)
    section.add("text", " ".join(readings))
    section.table("Variability tests", variability.panels_table(found), variability.FORMATS)
    section.notes([variability.NOT_A_UNIT_ROOT_TEST, *variability.method_notes(found)])
    section.methods = methods.variability(found, chosen)
    section.code.append(call("second_order_stationarity_test", weights="all", **chosen.options))


def _cointegration(section: Section, analysis: Analysis, run: Run) -> None:
    chosen = analysis.cointegration
    prepared = _use(section, cointegration.prepare_panel(analysis.data, analysis.preparation))
    found = cointegration.analyse(prepared, chosen, run)
    ranks, structure = found.ranks, found.structure
    section.answer(*ranks_reading.read_rank(ranks))
    for sentence in ranks_reading.rank_cautions(ranks, found.integration):
        section.add("caution", sentence)
    label = TRANSFORMS[analysis.preparation.transform]
    section.add("figure", panel_figures.panel_figure(prepared.frame, label, True), "The panel")
    for title, rows in (
        ("Orders of integration", ranks_reading.integration_table(found.integration)),
        ("Rank tests", ranks_reading.rank_table(ranks)),
        ("Residual tests", ranks_reading.residual_table(found.residual, chosen.alpha)),
    ):
        section.table(title, rows, ranks_reading.formats(rows))
    section.notes([*ranks_reading.rank_notes(ranks), *ranks_reading.residual_notes(found.residual)])
    if not structure.relations.paths.empty:
        relations = panel_figures.paths_figure(structure.relations.paths, True)
        section.add("figure", relations, "Long-run relations")
        section.table("Their weights", ranks_reading.weights_table(structure.relations.weights))
    section.add("text", ranks_reading.read_relations(structure))
    pairs = panel_figures.pairs_figure(found.pairs, ranks.panel.names, chosen.alpha)
    section.add("figure", pairs, "Cointegrated pairs")
    section.add("text", ranks_reading.read_pairs(found.pairs, chosen.alpha, ranks.rank))
    section.methods = methods.cointegration(ranks, chosen)
    for method, options in cointegration.rank_options(chosen, ranks.trend).items():
        if method != "johansen" or ranks.johansen:
            function = "johansen_rank" if method == "johansen" else "cointegration_rank"
            section.code.append(call(function, "frame", **options))


_WRITERS = {
    "unit_root": _unit_root,
    "energy": _energy,
    "variability": _variability,
    "cointegration": _cointegration,
}


def build_sections(analysis: Analysis, run: Run = operator.call) -> list[Section]:
    """A question that these data cannot answer gives its reason, and stops no other.

    The costly calls go through ``run``, so that the app can reuse what its pages computed.
    """
    sections = []
    for key in steps(analysis.sections):
        sections.append(Section(SECTIONS[key]))
        try:
            _WRITERS[key](sections[-1], analysis, run)
        except InputError as error:
            sections[-1].fail(str(error))
    return sections
