//! Runs the command on input that is built to hurt, at two sizes, under caps on time and memory.

mod case;
mod families;
mod watch;

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Result, ensure};

use self::case::{Ending, Family};
use self::watch::Usage;
use crate::Finding;
use crate::command::Binary;

const SCALE: usize = 10;
/// Growth beyond this is flagged. It fails nothing, as timings vary.
const EXPECTED_GROWTH: f64 = 12.0;
/// A shorter run says little about growth.
const MEASURABLE: Duration = Duration::from_millis(100);

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Run only the families whose names contain one of these
    names: Vec<String>,
    /// Leave each family's larger input in this folder
    #[arg(long, value_name = "DIR")]
    keep: Option<PathBuf>,
    /// Where time grows too much, count the instructions too. This needs valgrind
    #[arg(long)]
    instructions: bool,
    #[command(flatten)]
    binary: Binary,
}

pub(crate) fn run(arguments: &Arguments) -> Result<Finding> {
    ensure!(cfg!(target_os = "linux"), "this task watches the command through /proc, and so needs Linux");
    let is_wanted = |name: &str| arguments.names.is_empty() || arguments.names.iter().any(|part| name.contains(part));
    let families: Vec<_> = families::all().filter(|family| is_wanted(family.name)).collect();
    ensure!(!families.is_empty(), "no family has such a name");
    let (plumbline, scratch) = (arguments.binary.path("release")?, tempfile::tempdir()?);

    println!("| Input | Size | Result | CPU | Growth | Memory | Growth |\n|---|--:|---|--:|--:|--:|--:|");
    let (mut failed, mut steep) = (0, 0);
    for family in &families {
        let folder = arguments.keep.as_deref().unwrap_or(scratch.path()).join(family.name.replace([' ', '/'], "-"));
        let run = |size| (family.make)(size).run(&plumbline, &folder);
        let mut row = Row { family, small: run(family.size / SCALE)?, large: run(family.size)?, instructions: None };
        if arguments.instructions && row.growth()[0].is_some_and(|growth| growth > EXPECTED_GROWTH) {
            let count = |size| (family.make)(size).count_instructions(&plumbline, &folder);
            let small = count(family.size / SCALE)?;
            row.instructions = Some(count(family.size)? / small);
        }
        row.print();
        failed += usize::from(row.has_failed());
        steep += usize::from(row.growth().into_iter().flatten().any(|growth| growth > EXPECTED_GROWTH));
    }
    println!("\n{} families: {failed} failed, {steep} grew more than {EXPECTED_GROWTH}× (!)", families.len());
    Ok(Finding::passed_if(failed == 0))
}

struct Row<'a> {
    family: &'a Family,
    small: (Ending, Usage),
    large: (Ending, Usage),
    /// The growth of their count.
    instructions: Option<f64>,
}

impl Row<'_> {
    fn has_failed(&self) -> bool {
        [&self.small.0, &self.large.0].into_iter().any(|ending| matches!(ending, Ending::Failed(_)))
    }

    /// Of time, and of memory.
    fn growth(&self) -> [Option<f64>; 2] {
        let (small, large) = (self.small.1, self.large.1);
        let memory = large.resident_bytes as f64 / small.resident_bytes as f64;
        [large.cpu.div_duration_f64(small.cpu), memory].map(|growth| (large.cpu >= MEASURABLE).then_some(growth))
    }

    fn print(&self) {
        let (Family { name, size, .. }, (small, _), (large, usage)) = (self.family, &self.small, &self.large);
        let result = if small == large { large.to_string() } else { format!("{small}, then {large}") };
        let [time_growth, memory_growth] = self.growth().map(|growth| match growth {
            Some(growth) => format!("{growth:.1}×{}", if growth > EXPECTED_GROWTH { " !" } else { "" }),
            None => String::new(),
        });
        let counted = self.instructions.map(|growth| format!(" ({growth:.1}× in instructions)")).unwrap_or_default();
        let (time, memory) = (usage.cpu.as_millis(), usage.resident_bytes >> 20);
        println!("| {name} | {size} | {result} | {time} ms | {time_growth}{counted} | {memory} MB | {memory_growth} |");
    }
}
