//! The tables of a design's results.

use std::collections::BTreeMap;

use truss_io::{Material, Quantity};
use trussopt_output::Audience::{People, Programs};
use trussopt_output::Style::{self, Digits, Exact, Label, Percent, Utilization};
use trussopt_output::{Cell, Table, figure, percent};

use super::joints::DetailUnit;
use crate::model::Model;
use crate::results::{Analysis, MemberGeometry, MemberResult, NodeResult, ShapeValue, WorkedStep};

/// Members are cut to the same length if they agree to this, in metres.
const CUTTING_STEP: f64 = 1e-4;
/// A force below this share of the largest, or a distance below this share of a range, is rounding noise.
const NOISE: f64 = 1e-9;
const EXTREMES: [(&str, Pick); 2] = [("max", f64::max), ("min", f64::min)];

/// Chooses one of two numbers.
type Pick = fn(f64, f64) -> f64;
/// One of a member's results.
type Value = fn(&MemberResult) -> Option<f64>;

/// Tabulates an analysis, for the terminal, the report, the export and Python alike.
///
/// What programs get of the [exported](Self::exported) tables is a stored format, so add a column for them only at the
/// end of its table.
#[derive(Clone, Debug)]
pub struct Tables<'a> {
    analysis: &'a Analysis,
    /// The material of each group.
    materials: Vec<&'a Material>,
}

impl<'a> Tables<'a> {
    /// The tables of the analysis of one of the model's designs.
    pub fn new(model: &'a Model, analysis: &'a Analysis) -> Self {
        let materials =
            model.0.structure().groups.iter().map(|group| &model.0.description.materials[group.material.index]);
        Self { analysis, materials: materials.collect() }
    }

    /// The tables of results that an [`Export`](crate::Export) holds.
    pub fn exported(&self) -> Vec<Table> {
        let mut tables = vec![self.summary(), self.schedule(usize::MAX), self.cutting_list()];
        if !self.analysis.joints.is_empty() {
            tables.push(self.joint_schedule(usize::MAX));
        }
        if !self.analysis.cases.is_empty() {
            tables.extend([self.member_forces(), self.displacements(), self.reactions()]);
        }
        if self.has_moments() {
            tables.push(self.member_moments());
        }
        tables
    }

    fn summary(&self) -> Table {
        let analysis = self.analysis;
        let mut rows: Vec<(String, Cell)> = vec![
            ("name".into(), (&analysis.name).into()),
            ("verdict".into(), analysis.verdict().into()),
            (format!("mass ({})", analysis.units.mass), analysis.mass.into()),
            ("highest utilisation".into(), analysis.max_utilization.into()),
        ];
        let listed = |item: &'static str, sentences: &'a [String]| {
            sentences.iter().map(move |sentence| (item.to_owned(), Cell::from(sentence)))
        };
        rows.extend(listed("withheld", &analysis.withheld));
        rows.extend(listed("unstated", &analysis.unstated));
        rows.extend(listed("not checked", &analysis.not_checked));
        for limit in &analysis.limits {
            let case = limit.case.as_ref().map(|case| format!(" in {case}")).unwrap_or_default();
            let item = format!("utilisation of the {} limit: {}{case}", limit.check, limit.place);
            rows.push((item, limit.utilization.into()));
        }
        for case in &analysis.cases {
            let item = format!("global buckling factor in {}", case.name);
            rows.extend(case.buckling_factor.map(|factor| (item, factor.into())));
        }
        rows.extend(listed("warning", &analysis.warnings));
        rows.extend(listed("assumed", &analysis.assumptions));
        let mut table = Table::named("summary", "Results are not recalculated when the model's sheets change.");
        table.add("item", Label, rows.iter().map(|(item, _)| item));
        table.add("value", Label, rows.into_iter().map(|(_, value)| value));
        table
    }

    /// Each group that stays, with its size and its governing check.
    pub fn groups(&self) -> Table {
        let units = &self.analysis.units;
        let groups = || self.analysis.groups.iter().filter(|group| !group.removed);
        let governing = || groups().map(|group| group.governing.as_ref());
        let checks = governing().map(|worst| worst.map_or("none".into(), |worst| worst.check.to_string()));
        let mut table = Table::default();
        table.add("group", Label, groups().map(|group| &group.name));
        table.add("section", Label, groups().map(|group| group.section_with_finish()));
        table.add("governing check", Label, checks);
        table.add("member", Label, governing().map(|worst| Some(&worst?.member)));
        table.add("case", Label, governing().map(|worst| worst?.case.as_ref()));
        table.add(format!("area ({})", units.area), Digits(5), groups().map(|group| group.area));
        table.add(format!("mass ({})", units.mass), Digits(5), groups().map(|group| group.mass));
        table.add("utilisation", Utilization, groups().map(|group| group.checked_utilization()));
        table.add_for(People, "", Exact, groups().map(|group| failure_mark(group.utilization)));
        table
    }

    /// Each shape variable beside its range.
    pub fn shape(&self) -> Table {
        let variables = || self.analysis.shape.iter();
        let note = |&ShapeValue { value, range: [least, greatest], .. }: &ShapeValue| {
            let is_at_end = least < greatest && (value - least).min(greatest - value) <= NOISE * (greatest - least);
            if is_at_end { "at the end of its range" } else { "" }
        };
        let heading = format!("value ({})", self.analysis.units.length);
        let mut table = Table::default();
        table.add("shape variable", Label, variables().map(|variable| &variable.name));
        table.add(heading, Digits(6), variables().map(|variable| variable.value));
        table.add("least", Digits(6), variables().map(|variable| variable.range[0]));
        table.add("greatest", Digits(6), variables().map(|variable| variable.range[1]));
        table.add_for(People, "", Exact, variables().map(note));
        table
    }

    /// Each displacement, frequency or factor beside its limit.
    pub fn limits(&self) -> Table {
        let limits = || self.analysis.limits.iter();
        let allowed = limits().map(|limit| limit.limit_prefix.to_owned() + &with_unit(limit.limit, 4, &limit.unit));
        let mut table = Table::default();
        table.add("limit", Label, limits().map(|limit| limit.check.to_string()));
        table.add("where", Label, limits().map(|limit| &limit.place));
        table.add("case", Label, limits().map(|limit| limit.case.as_ref()));
        table.add("value", Exact, limits().map(|limit| with_unit(limit.value, 4, &limit.unit)));
        table.add("allowed", Exact, allowed);
        table.add("utilisation", Utilization, limits().map(|limit| limit.utilization));
        table.add_for(People, "", Exact, limits().map(|limit| failure_mark(limit.utilization)));
        table
    }

    /// The stability of the whole truss in each case.
    pub fn stability(&self) -> Table {
        let cases = || self.analysis.cases.iter();
        let slack = cases().map(|case| case.members.iter().filter(|member| member.slack).count() as f64);
        // The share is rounded down, so that less than the whole load never shows as 100%.
        let carried = cases().map(|case| (1e3 * case.large_displacements.load_factor).floor() / 1e3);
        let utilizations = cases().map(|case| case.large_displacements.utilization);
        let mut table = Table::default();
        table.add("case", Label, cases().map(|case| &case.name));
        table.add("slack members", Exact, slack);
        table.add("buckling factor", Digits(4), cases().map(|case| case.buckling_factor));
        if cases().any(|case| case.large_displacements.imperfection.is_some()) {
            let heading = format!("imperfection ({})", self.analysis.units.length);
            table.add(heading, Digits(3), cases().map(|case| case.large_displacements.imperfection));
        }
        table.add("load carried", Utilization, carried);
        table.add("utilisation with large displacements", Utilization, utilizations);
        table
    }

    /// A check, worked out line by line.
    pub fn working(steps: &[WorkedStep]) -> Table {
        let mut table = Table::default();
        table.add("quantity", Label, steps.iter().map(|step| step.formula));
        table.add("value", Exact, steps.iter().map(|step| with_unit(step.value, 5, &step.unit)));
        table
    }

    /// All members or, if there are more than `most`, the most utilised.
    pub fn schedule(&self, most: usize) -> Table {
        let Analysis { units, nodes, members, groups, cases, .. } = self.analysis;
        let utilization = |member: usize| self.analysis.member_utilization(member);
        let listed = most_utilized((0..members.len()).collect(), most, |&member| utilization(member).unwrap_or(0.0));
        let indices = || listed.iter().copied();
        let members = || indices().map(|member| &members[member]);
        let groups = || members().map(|member| &groups[member.group]);
        let sizes = groups().map(|group| group.section_with_finish().unwrap_or(with_unit(group.area, 5, &units.area)));
        let forces = |member: usize| cases.iter().flat_map(move |case| case.members[member].force_range());

        let help = "Each member, with its highest ratio of demand to resistance in any case. Above 1 it fails, and \
                    without one it has had no check.";
        let mut table = Table::named("schedule", help);
        table.add("member", Label, members().map(|member| &member.id));
        table.add("from", Label, members().map(|member| &nodes[member.ends[0]].id));
        table.add("to", Label, members().map(|member| &nodes[member.ends[1]].id));
        table.add("group", Label, groups().map(|group| &group.name));
        table.add_for(People, "section", Label, sizes);
        table.add_for(Programs, "section", Label, groups().map(|group| group.section.as_ref()));
        table.add_for(Programs, format!("area ({})", units.area), Exact, groups().map(|group| group.area));
        table.add(format!("length ({})", units.length), Digits(5), members().map(|member| member.length));
        table.add_for(Programs, format!("mass ({})", units.mass), Exact, members().map(|member| self.mass_of(member)));
        for (extreme, pick) in EXTREMES {
            let extremes = indices().map(|member| forces(member).reduce(pick));
            table.add_for(People, format!("{extreme} force ({})", units.force), self.force_style(), extremes);
        }
        if self.has_moments() {
            let moments =
                indices().map(|member| cases.iter().filter_map(|case| case.members[member].moment).reduce(f64::max));
            table.add_for(People, format!("max moment ({})", units.moment()), Digits(4), moments);
        }
        table.add("utilisation", Utilization, indices().map(utilization));
        table.add_for(People, "", Exact, indices().map(|member| utilization(member).map_or("", failure_mark)));
        table.add_for(Programs, "finish", Label, groups().map(|group| group.finish));
        table
    }

    /// All joints or, if there are more than `most`, the most utilised.
    pub fn joint_schedule(&self, most: usize) -> Table {
        let listed = most_utilized(self.analysis.joints.iter().collect(), most, |joint| joint.known_utilization());
        let joints = || listed.iter().copied();
        let (length, detail) = (&self.analysis.units.length, DetailUnit::of(&self.analysis.units));
        let eccentricities = joints().map(|joint| Some(detail.show(joint.eccentricity?)));
        let gaps = joints().map(|joint| Some(detail.show(joint.gap.filter(|_| joint.overlap.is_none())?)));
        let provisional = |utilization| Cell::Text(format!("({})", percent(utilization)));
        let utilizations =
            joints().map(|joint| joint.utilization.map(Cell::from).or(joint.if_running_on.map(provisional)));
        let on_top = joints().map(|joint| Some(&joint.braces.iter().find(|brace| brace.is_on_top)?.id));
        let seams = joints().map(|joint| joint.weld_hidden_seam.then_some("must be welded"));

        let help =
            "An eccentricity is positive away from the braces. A joint that needs its own design has not passed.";
        let mut table = Table::named("joint schedule", help);
        table.add("node", Label, joints().map(|joint| &joint.node));
        table.add("type", Label, joints().map(|joint| &joint.kind));
        table.add_for(People, format!("eccentricity ({})", detail.name), Exact, eccentricities);
        table.add_for(People, format!("gap ({})", detail.name), Exact, gaps);
        table.add_for(Programs, format!("eccentricity ({length})"), Exact, joints().map(|joint| joint.eccentricity));
        table.add_for(Programs, format!("gap ({length})"), Exact, joints().map(|joint| joint.gap));
        table.add("overlap", Percent, joints().map(|joint| joint.overlap));
        table.add("mode", Label, joints().map(|joint| Some(joint.mode?.to_string())));
        table.add("case", Label, joints().map(|joint| joint.case.as_ref()));
        table.add_for(People, "utilisation", Utilization, utilizations);
        table.add_for(People, "", Exact, joints().map(|joint| joint.utilization.map_or("own design", failure_mark)));
        table.add_for(Programs, "utilisation", Exact, joints().map(|joint| joint.utilization));
        table.add_for(Programs, "if running on", Exact, joints().map(|joint| joint.if_running_on));
        table.add_for(Programs, "broken rule", Label, joints().map(|joint| joint.broken_rule.as_ref()));
        table.add_for(Programs, "own design", Label, joints().map(|joint| joint.own_design.as_ref()));
        table.add_for(Programs, "on top", Label, on_top);
        table.add_for(Programs, "hidden seam", Label, seams);
        table
    }

    fn cutting_list(&self) -> Table {
        let Analysis { units, members, groups, .. } = self.analysis;
        let step = CUTTING_STEP / units.in_si(Quantity::Length);
        let mut lots: BTreeMap<_, Vec<&MemberGeometry>> = BTreeMap::new();
        for member in members {
            let (group, material) = (&groups[member.group], &self.materials[member.group].name);
            // The bits of positive numbers sort as the numbers do.
            let size = (group.area.to_bits(), &group.section, group.finish);
            lots.entry((material, size, (member.length / step).round() as u64)).or_default().push(member);
        }
        let groups = || lots.values().map(|lot| &groups[lot[0].group]);
        let lengths = || lots.values().map(|lot| lot.iter().map(|member| member.length));
        let masses = lots.values().map(|lot| lot.iter().map(|member| self.mass_of(member)).sum::<f64>());

        let help = "Lengths are from node to node, with no allowance for the connections.";
        let mut table = Table::named("cutting list", help);
        table.add("section", Label, groups().map(|group| group.section.as_ref()));
        table.add("material", Label, lots.keys().map(|&(material, ..)| material));
        table.add(format!("area ({})", units.area), Digits(5), groups().map(|group| group.area));
        table.add(format!("length ({})", units.length), Digits(5), lengths().map(|lot| lot.fold(0.0, f64::max)));
        table.add("count", Exact, lots.values().map(|lot| lot.len() as f64));
        table.add(format!("total length ({})", units.length), Digits(5), lengths().map(Iterator::sum::<f64>));
        table.add(format!("mass ({})", units.mass), Digits(5), masses);
        table.add("finish", Label, groups().map(|group| group.finish));
        table
    }

    fn member_forces(&self) -> Table {
        let Analysis { units, members, cases, .. } = self.analysis;
        let (unit, style, indices) = (&units.force, self.force_style(), || 0..members.len());
        let forces = |member: usize| cases.iter().map(move |case| (case.members[member].force, &case.name));
        let greatest: Vec<_> = indices().flat_map(|member| forces(member).max_by(|a, b| a.0.total_cmp(&b.0))).collect();
        let least: Vec<_> = indices().flat_map(|member| forces(member).min_by(|a, b| a.0.total_cmp(&b.0))).collect();

        let help =
            "Axial forces at the middle of each member, with their envelope over all cases. Tension is positive.";
        let mut table = Table::named("member forces", help);
        table.add("member", Label, members.iter().map(|member| &member.id));
        for (extreme, envelope) in [("max", greatest), ("min", least)] {
            table.add(format!("{extreme} force ({unit})"), style, envelope.iter().map(|&(force, _)| force));
            table.add(format!("case of {extreme}"), Label, envelope.iter().map(|&(_, case)| case));
        }
        for case in cases {
            table.add(
                format!("force in {} ({unit})", case.name),
                style,
                case.members.iter().map(|member| member.force),
            );
        }
        if cases.iter().flat_map(|case| &case.members).any(|member| member.axial_load != 0.0) {
            let at_ends = |member: usize| cases.iter().flat_map(move |case| case.members[member].force_range());
            for (extreme, pick) in EXTREMES {
                let extremes = indices().map(|member| at_ends(member).reduce(pick));
                table.add(format!("{extreme} at an end ({unit})"), style, extremes);
            }
        }
        table
    }

    fn has_moments(&self) -> bool {
        self.analysis.cases.iter().flat_map(|case| &case.members).any(|member| member.moment > Some(0.0))
    }

    fn member_moments(&self) -> Table {
        let Analysis { units, members, cases, .. } = self.analysis;
        let help =
            "The largest bending moment and shear force along each member, as magnitudes with both axes combined.";
        let mut table = Table::named("member moments", help);
        table.add("member", Label, members.iter().map(|member| &member.id));
        let each: [(&str, String, Value); 2] =
            [("moment", units.moment(), |member| member.moment), ("shear", units.force.clone(), |member| member.shear)];
        for (name, unit, value) in &each {
            let of_cases =
                |member: usize| cases.iter().filter_map(move |case| Some((value(&case.members[member])?, &case.name)));
            let largest =
                Vec::from_iter((0..members.len()).map(|member| of_cases(member).max_by(|a, b| a.0.total_cmp(&b.0))));
            table.add(format!("max {name} ({unit})"), Digits(5), largest.iter().map(|own| Some(own.as_ref()?.0)));
            table.add(format!("case of max {name}"), Label, largest.iter().map(|own| Some(own.as_ref()?.1)));
        }
        for (name, unit, value) in &each {
            for case in cases {
                table.add(format!("{name} in {} ({unit})", case.name), Digits(5), case.members.iter().map(value));
            }
        }
        table
    }

    fn displacements(&self) -> Table {
        let table = Table::named("displacements", "How far each node moves.");
        let heading = |axis| format!("u{axis} ({})", self.analysis.units.length);
        self.by_node(table, |_| true, heading, Digits(5), |node| &node.displacement)
    }

    /// The reactions of each support in each case.
    pub fn reactions(&self) -> Table {
        let table = Table::named("reactions", "The forces that the supports exert on the truss.");
        let is_supported = |node: usize| self.analysis.nodes[node].is_supported();
        let heading = |axis| format!("R{axis} ({})", self.analysis.units.force);
        self.by_node(table, is_supported, heading, self.force_style(), |node| &node.reaction)
    }

    /// Fills a table with a row for each case and each listed node, and a column for each axis of a vector.
    fn by_node(
        &self,
        mut table: Table,
        is_listed: impl Fn(usize) -> bool,
        heading: impl Fn(char) -> String,
        style: Style,
        vector: fn(&NodeResult) -> &[f64],
    ) -> Table {
        let Analysis { nodes, cases, .. } = self.analysis;
        let listed: Vec<usize> = (0..nodes.len()).filter(|&node| is_listed(node)).collect();
        let rows = || cases.iter().flat_map(|case| listed.iter().map(move |&node| (&case.name, &case.nodes[node])));
        table.add("case", Label, rows().map(|(case, _)| case));
        table.add("node", Label, rows().map(|(_, node)| &node.id));
        for (index, axis) in "xyz".chars().enumerate().take(nodes.first().map_or(0, |node| node.at.len())) {
            table.add(heading(axis), style, rows().map(|(_, node)| vector(node)[index]));
        }
        table
    }

    fn mass_of(&self, member: &MemberGeometry) -> f64 {
        let Analysis { units, groups, .. } = self.analysis;
        let density = self.materials[member.group].density;
        density * member.length * groups[member.group].area * units.area_in_square_lengths()
    }

    fn force_style(&self) -> Style {
        let members = self.analysis.cases.iter().flat_map(|case| &case.members);
        let largest = members.map(|member| member.force.abs()).fold(0.0, f64::max);
        Style::DigitsAbove { digits: 5, noise: NOISE * largest }
    }
}

/// All entries in their order or, if there are more than `most`, the most utilised first.
fn most_utilized<T>(mut entries: Vec<T>, most: usize, utilization: impl Fn(&T) -> f64) -> Vec<T> {
    if entries.len() > most {
        entries.sort_by(|a, b| utilization(b).total_cmp(&utilization(a)));
        entries.truncate(most);
    }
    entries
}

fn failure_mark(utilization: f64) -> &'static str {
    if utilization > 1.0 { "FAILS" } else { "" }
}

fn with_unit(value: f64, digits: usize, unit: &str) -> String {
    format!("{} {unit}", figure(value, digits)).trim_end().into()
}
