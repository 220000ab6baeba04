//! The generated part of `performance.md`.

use std::collections::BTreeMap;

use anyhow::{Result, bail};

use super::figures::{Figures, Row, Table};
use super::suites::{SUITES, Source, Suite, Target};
use crate::race::geometric_mean;

const BEGIN: &str = "<!-- `cargo xtask compare` writes from here -->";
const END: &str = "<!-- `cargo xtask compare` writes to here -->";

/// The page with `generated` between its markers, which are added at its end if it has none.
pub fn splice(page: &str, generated: &str) -> Result<String> {
    let marked = page.split_once(BEGIN).map(|(before, rest)| (before, rest.split_once(END)));
    let (before, after) = match marked {
        Some((before, Some((_, after)))) => (before.to_owned(), after),
        None if !page.contains(END) => (format!("{}\n\n", page.trim_end()), "\n"),
        _ => bail!("the page must have {BEGIN} and then {END}, or neither"),
    };
    Ok(format!("{before}{BEGIN}\n\n{}\n\n{END}{after}", generated.trim()))
}

/// The tables, with links to the `plots`, which are named by file stem and title.
pub fn render(figures: &Figures, plots: &[(&str, &str)]) -> String {
    let image = |(name, title): &(&str, &str)| format!("![{title}](plots/{name}.svg)\n\n");
    let (algorithms, headline): (Vec<_>, Vec<_>) =
        plots.iter().partition(|(name, _)| SUITES.iter().any(|suite| suite.name == *name));
    let mut text: String = headline.iter().map(image).collect();
    text += &format!("## Targets\n\n{}\n{}\n", targets(figures), machines(figures));
    if !algorithms.is_empty() {
        text += &format!("## Algorithms\n\n{}", algorithms.iter().map(image).collect::<String>());
    }
    let sizes: String = SUITES.iter().filter_map(|suite| sizes(suite, figures)).collect();
    if !sizes.is_empty() {
        text += &format!("## Sizes\n\n{sizes}");
    }
    text
}

/// Each suite's target beside what was measured.
pub fn targets(figures: &Figures) -> String {
    let header =
        ["Suite", "Measures", "Range", "Target mean", "Target worst", "Mean", "Worst", "Met"];
    let line = |suite: &Suite| {
        let about = [&format!("`{}`", suite.name), suite.title, suite.range].map(str::to_owned);
        Some(about.into_iter().chain(score(suite, figures)?).collect())
    };
    markdown(&header.map(str::to_owned), SUITES.iter().filter_map(line))
}

/// The last five cells of a suite's line in the table of targets.
fn score(suite: &Suite, figures: &Figures) -> Option<[String; 5]> {
    let rows = match suite.source {
        Source::Part(wholes, keep) => {
            figures.rows(wholes).into_iter().flatten().filter(|&row| keep(row)).collect()
        }
        _ => figures.rows(&[suite.name]).unwrap_or_default(),
    };
    let values = |column| rows.iter().filter_map(move |row| row.number(column));
    let name = if let Source::Part([whole, ..], _) = suite.source { whole } else { suite.name };
    let is_wide = figures.0.get(name).is_some_and(|record| record.machine.contains("(avx512"));
    let wide = suite
        .wide
        .filter(|_| is_wide)
        .map(|(mean, worst)| Target::Speed(Some(mean), Some(worst).filter(|&it| it > 0.0)));
    let (sign, targets, measured) = match wide.unwrap_or(suite.target) {
        Target::Speed(mean, worst) => (
            "≥",
            [mean, worst],
            [geometric_mean(values("speed")), values("speed").reduce(f64::min)],
        ),
        Target::AtMost(column, most) => {
            ("≤", [None, Some(most)], [None, values(column).reduce(f64::max)])
        }
        Target::None => return None,
    };
    let missed = [0, 1].map(|i| {
        let misses = |(target, value): (f64, f64)| {
            if sign == "≥" { value < target } else { value > target }
        };
        targets[i].zip(measured[i]).is_some_and(misses)
    });
    let verdict = match measured[1] {
        None => "not run",
        _ if targets == [None; 2] => "",
        _ if missed.contains(&true) => "**no**",
        _ => "yes",
    };
    let target =
        |i: usize| targets[i].map_or(String::new(), |target| format!("{sign} {target:.2}"));
    let value = |i: usize| measured[i].map_or(String::new(), |value| ratio(value, missed[i]));
    Some([target(0), target(1), value(0), value(1), verdict.to_owned()])
}

/// Where the figures come from: the commonest machine, and each other one with its suites.
fn machines(figures: &Figures) -> String {
    let mut suites = BTreeMap::<_, Vec<_>>::new();
    for (name, record) in &figures.0 {
        suites.entry(&record.machine).or_default().push(format!("`{name}`"));
    }
    let mut suites = Vec::from_iter(suites);
    suites.sort_by_key(|(_, names)| std::cmp::Reverse(names.len()));
    let line = |(i, (machine, names)): (usize, &(&String, Vec<String>))| match i {
        0 => format!("Measured on {machine}.\n"),
        _ => format!("For {}: {machine}.\n", names.join(", ")),
    };
    suites.iter().enumerate().map(line).collect()
}

/// A suite's figures, size by size.
fn sizes(suite: &Suite, figures: &Figures) -> Option<String> {
    let table = &figures.0.get(suite.name)?.table;
    let body = match suite.source {
        Source::Algorithms(..) => return None,
        Source::Race(_, [_, _, ..]) => by_modulus(table),
        _ => {
            let columns: Vec<_> = table
                .header
                .iter()
                .map(|it| it.split(':').next().unwrap_or(it).to_owned())
                .collect();
            markdown(
                &columns,
                table.rows().map(|row| columns.iter().map(|it| cell(row, it)).collect()),
            )
        }
    };
    let Suite { name, title, range, .. } = suite;
    let title = title.replace('`', "");
    Some(format!(
        "<details><summary><code>{name}</code>: {title}; {range}</summary>\n\n{body}\n</details>\n\n"
    ))
}

/// Speeds, with a row for each modulus and a column for each size.
fn by_modulus(table: &Table) -> String {
    let rows: Vec<_> = table.rows().collect();
    let moduli = || rows.chunk_by(|a, b| a.text("modulus") == b.text("modulus"));
    let line = |first: &str, rows: &[Row<'_>], column| -> Vec<_> {
        [first.to_owned()].into_iter().chain(rows.iter().map(|&row| cell(row, column))).collect()
    };
    let header = line("speed, by modulus and size", moduli().next().unwrap_or_default(), "size");
    markdown(&header, moduli().map(|rows| line(rows[0].text("modulus"), rows, "speed")))
}

fn cell(row: Row<'_>, column: &str) -> String {
    match (column, row.number(column)) {
        ("size" | "digits", _) => {
            row.text(column).split('x').map(grouped).collect::<Vec<_>>().join(" × ")
        }
        ("modulus" | "megabytes", _) | (_, None) => row.text(column).to_owned(),
        ("speed", Some(speed)) => ratio(speed, speed < 1.0),
        ("peak" | "rise" | "growth", Some(value)) => ratio(value, false),
        (_, Some(seconds)) => time(seconds),
    }
}

fn ratio(value: f64, bold: bool) -> String {
    if bold { format!("**{value:.2}**") } else { format!("{value:.2}") }
}

/// To three figures.
fn time(seconds: f64) -> String {
    let units = [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs")];
    let (scale, unit) = units.into_iter().find(|unit| seconds >= unit.0).unwrap_or((1e-9, "ns"));
    let value = seconds / scale;
    format!("{value:.*} {unit}", usize::from(value < 10.0) + usize::from(value < 100.0))
}

/// Digits with commas between their thousands.
pub fn grouped(digits: &str) -> String {
    let groups = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy);
    groups.collect::<Vec<_>>().join(",")
}

fn markdown(header: &[String], rows: impl Iterator<Item = Vec<String>>) -> String {
    let line = |cells: &[String]| format!("| {} |\n", cells.join(" | "));
    let rule = format!("|{}\n", "---|".repeat(header.len()));
    rows.fold(line(header) + &rule, |table, cells| table + &line(&cells))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn prose_outside_the_markers_is_kept() {
        let page = splice("# Title\n", "old").unwrap() + "\nAfter.\n";
        assert_eq!(splice(&page, "new").unwrap(), page.replace("old", "new"));
        assert!(page.starts_with("# Title\n\n<!--"));
        assert!(splice(&page.replace(END, ""), "new").is_err());
        assert!(splice(&page.replace(BEGIN, ""), "new").is_err());
    }

    #[test]
    fn misses_show_as_plainly_as_wins() {
        let figures = "# mul-small: Z80\nsize,gmp,ours,speed:ours\n4,1e-8,2e-8,0.5\n2000,8e-4,1e-4,8\n\
                       # memory: Z80\nentrant,peak\nflint,9.1\nours,4.5\n";
        let wide = targets(&figures.replace("Z80", "Z80 (avx512, 1 core)").parse().unwrap());
        assert!(wide.contains("| ≥ 1.60 | ≥ 0.90 | 2.00 |"));
        let page = render(&figures.parse().unwrap(), &[]);
        let line =
            |name: &str| page.lines().find(|line| line.starts_with(&format!("| {name} "))).unwrap();
        assert!(line("`mul-small`").ends_with("| ≥ 1.15 | ≥ 0.90 | 2.00 | **0.50** | **no** |"));
        assert!(line("`memory-default`").ends_with("| ≤ 5.00 |  | 4.50 | yes |"));
        assert!(line("`mul-large`").ends_with("| not run |"));
        assert_eq!(line("4"), "| 4 | 10.0 ns | 20.0 ns | **0.50** |");
        assert_eq!(line("2,000"), "| 2,000 | 800 µs | 100 µs | 8.00 |");
    }
}
