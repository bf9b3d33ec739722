//! `plumbline validate`.
//!
//! ```text
//! paths → walk → files → tasks (a file, or lines of one) → check, on any thread → output, in order
//! ```

mod arguments;
mod catalog;
mod check;
mod choose;
mod density;
mod lines;
mod mixed_drafts;
mod open;
mod ordered;
mod output;
mod own_schema;
mod tasks;
mod walk;

use std::io;
use std::path::Path;

use anyhow::{Result, bail};
use plumbline_report::{Format, Summary};

pub(crate) use self::arguments::{Arguments, Settings};
use self::check::Checker;
use self::choose::Chooser;
use self::output::{Printer, Rendered};
use self::tasks::Tasks;
use crate::config::Config;
use crate::schemas::{Location, Schemas};
use crate::{Exit, console};

pub(crate) fn run(arguments: &Arguments, config: &Config) -> Result<Exit> {
    let (settings, here) = (&arguments.settings, Path::new(""));
    if settings.quiet {
        console::silence();
    }
    let is_piped = arguments.paths.iter().any(|path| crate::paths::is_standard_input(path));
    if is_piped && arguments.schema.as_deref() == Some("-") {
        bail!("standard input cannot hold both the schema and a document");
    }
    let schema = arguments.schema.as_deref().map(|text| Location::parse(text, here)).transpose()?;
    let catalogs = arguments.catalog.iter().map(|text| Location::of_catalog(text, here)).collect::<Result<Vec<_>>>()?;
    let options = arguments.schemas.options().max_errors(settings.max_errors.get()).mask_values(settings.mask_values);
    let named = if schema.is_some() { schema.as_slice() } else { &catalogs };
    let schemas = Schemas::new(&arguments.schemas, options, named)?;

    let mut printer = Printer::new(arguments);
    let bad_schema = schema.as_ref().and_then(|location| schemas.validator(location).err());
    if let Some(failure) = &bad_schema {
        console::print(&failure.diagnose(&output::reporter(settings, &io::stderr())));
        // Other formats promise a record for each document, even with no verdict.
        if settings.output == Format::Text {
            return Ok(Exit::NoVerdict);
        }
    }

    let files = walk::files(arguments, config, schema.as_ref());
    let chooser = Chooser::new(&schemas, schema, catalogs.iter().chain(&config.catalogs).cloned().collect());
    let checker = Checker::new(arguments, &chooser, printer.reporter);
    console::start_progress(|| walk::total_size(&files));
    let tasks = Tasks::new(files, &checker);
    let printed =
        ordered::run(settings.jobs, tasks, |task| task.run(&checker), Rendered::size, |next| printer.print(next));
    console::end_progress();

    let (summary, skipped) = (printer.summary(), printer.skipped);
    if let Err(error) = printed.and_then(|()| printer.finish()) {
        console::unless_closed(Err(error))?;
        // The reader has gone, and the rest was not checked: that is no reason to say "all valid".
        return Ok(Some(exit_for(summary)).filter(|exit| *exit != Exit::Valid).unwrap_or(Exit::NoVerdict));
    }
    if skipped > 0 {
        let reason = if arguments.schema.is_some() { "not named as JSON, YAML or TOML" } else { "with no schema" };
        console::notice(format_args!("skipped {} {reason}", console::count(skipped, "file")));
    }
    if summary.documents() == 0 && !settings.skip_unmatched {
        let advice = if arguments.schema.is_some() { "no JSON, YAML or TOML file was found" } else { choose::ADVICE };
        bail!("nothing was checked: {advice}");
    }
    Ok(if bad_schema.is_some() { Exit::NoVerdict } else { exit_for(summary) })
}

fn exit_for(summary: Summary) -> Exit {
    match summary {
        Summary { undecided: 1.., .. } => Exit::NoVerdict,
        _ if summary.invalid + summary.malformed > 0 => Exit::Invalid,
        _ => Exit::Valid,
    }
}
