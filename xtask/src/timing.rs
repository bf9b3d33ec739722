//! Times whole runs of commands.

use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};

/// Each command's median time in seconds. They take turns, so that a slow spell is shared among them.
pub(crate) fn medians<const N: usize>(mut commands: [Command; N], rounds: u16) -> Result<[f64; N]> {
    ensure!(rounds > 0, "there must be at least one round");
    let mut times = [const { Vec::new() }; N];
    for _ in 0..rounds {
        for (command, times) in commands.iter_mut().zip(&mut times) {
            let start = Instant::now();
            let status = command.stdout(Stdio::null()).stderr(Stdio::null()).status();
            times.push(start.elapsed());
            let status = status.with_context(|| format!("cannot run {}", command.get_program().display()))?;
            ensure!(status.success(), "{command:?} does not find its input valid");
        }
    }
    Ok(times.map(|mut times| {
        times.sort_unstable();
        times[times.len() / 2].as_secs_f64()
    }))
}
