//! `plumbline bundle`.

use anyhow::Result;
use clap::ValueHint;
use plumbline_authoring::bundle;
use plumbline_project::Settings;

use crate::authoring::{self, Named};
use crate::{Exit, schemas};

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  plumbline bundle main.yaml > bundle.json\n  plumbline bundle 'api.yaml#/components/schemas/Pet' > pet.json"
)]
pub(crate) struct Arguments {
    /// The schema: a file or URL, or a part of one with `#/pointer`. `-` is standard input
    #[arg(value_name = "SCHEMA", value_hint = ValueHint::FilePath)]
    name: String,
    #[command(flatten)]
    pub(crate) schemas: schemas::Arguments,
}

pub(crate) fn run(arguments: &Arguments, settings: Settings) -> Result<Exit> {
    let named = Named::new(std::slice::from_ref(&arguments.name), &arguments.schemas, settings)?;
    let Some((loaded, sources)) = named.open_all() else { return Ok(Exit::NoVerdict) };
    match bundle(&sources[0], &named.project.options_for_all(&loaded)) {
        Ok(bundled) => {
            authoring::list(&bundled.diagnostics);
            authoring::print(&bundled.json)?;
            Ok(Exit::Valid)
        }
        Err(refusal) => {
            named.report_all(&refusal.reasons);
            Ok(Exit::NoVerdict)
        }
    }
}
