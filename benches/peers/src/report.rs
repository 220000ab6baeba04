//! The table: a row a size, then the geometric mean and the worst of our speeds.

use crate::race::{Heat, Timing};
use crate::size::Size;

const WIDTH: usize = 14;

pub struct Report {
    csv: bool,
    header: Vec<String>,
    /// Our entrants, each with its speeds since the last summary.
    speeds: Vec<(String, Vec<(f64, Size)>)>,
}

impl Report {
    pub fn new(csv: bool) -> Self {
        Self { csv, header: Vec::new(), speeds: Vec::new() }
    }

    /// Prints a row. A `label` is the title and the text of a first column.
    pub fn row(&mut self, label: Option<&(&str, String)>, size: Size, heat: &Heat) {
        if self.header.is_empty() {
            self.start(label.map(|&(title, _)| title), heat);
        }
        let mut cells: Vec<_> = label.iter().map(|(_, text)| format!("{text:>20}")).collect();
        cells.push(size.to_string());
        cells.extend(heat.peers.iter().chain(&heat.ours).map(|timing| self.time(timing)));

        let fastest = heat.peers.iter().filter_map(|peer| peer.seconds).reduce(f64::min);
        for (ours, (_, speeds)) in heat.ours.iter().zip(&mut self.speeds) {
            let speed = fastest.zip(ours.seconds).map(|(peer, ours)| peer / ours);
            speeds.extend(speed.map(|speed| (speed, size)));
            cells.push(speed.map_or_else(String::new, |speed| format!("{speed:.3}")));
        }
        self.print(&cells);
    }

    /// With `--csv` this goes to standard error, so that standard output is one table.
    pub fn summarise(&mut self) {
        for (name, speeds) in &mut self.speeds {
            let Some((worst, size)) = speeds.iter().min_by(|a, b| a.0.total_cmp(&b.0)) else {
                continue;
            };
            let logs: f64 = speeds.iter().map(|(speed, _)| speed.ln()).sum();
            let (mean, count) = ((logs / speeds.len() as f64).exp(), speeds.len());
            let line = format!("{name}: mean {mean:.3} of {count}, worst {worst:.3} at {size}");
            if self.csv {
                eprintln!("{line}")
            } else {
                println!("{line}")
            }
            speeds.clear();
        }
    }

    fn start(&mut self, label: Option<&str>, heat: &Heat) {
        self.header.extend(label.map(|title| format!("{title:>20}")));
        self.header.push("size".to_owned());
        self.header.extend(heat.peers.iter().chain(&heat.ours).map(|timing| timing.name.clone()));
        self.header.extend(heat.ours.iter().map(|ours| format!("speed:{}", ours.name)));
        self.speeds = heat.ours.iter().map(|ours| (ours.name.clone(), Vec::new())).collect();
        self.print(&self.header);
    }

    fn time(&self, timing: &Timing) -> String {
        match timing.seconds {
            None => String::new(),
            Some(seconds) if self.csv => format!("{seconds:.4e}"),
            Some(seconds @ ..1e-6) => format!("{:.2} ns", seconds * 1e9),
            Some(seconds @ ..1e-3) => format!("{:.2} us", seconds * 1e6),
            Some(seconds @ ..1.0) => format!("{:.2} ms", seconds * 1e3),
            Some(seconds) => format!("{seconds:.3} s"),
        }
    }

    fn print(&self, cells: &[String]) {
        let cell = |(cell, title): (&String, &String)| match self.csv {
            true => cell.trim().to_owned(),
            false => format!("{cell:>width$}", width = title.len().max(WIDTH)),
        };
        let cells: Vec<_> = cells.iter().zip(&self.header).map(cell).collect();
        println!("{}", cells.join(if self.csv { "," } else { " " }));
    }
}
