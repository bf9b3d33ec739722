//! The suite's cases that need other documents, bundled and then run without them.

use std::path::Path;

use anyhow::Result;
use plumbline_authoring::bundle;

use super::Log;
use super::suite::Case;

pub(super) fn run(suite: &Path, cases: &[Case], log: &mut Log) -> Result<()> {
    let remotes = crate::conformance::remotes(suite)?;
    let (mut schemas, mut kept, mut all) = (0, 0, 0);
    for case in cases.iter().filter(|case| !case.is_self_contained) {
        (schemas, all) = (schemas + 1, all + case.tests.len());
        match bundle(&case.source, &case.options().registry(remotes.clone())) {
            Ok(bundled) => {
                let failures = case.failures(&bundled.json, case.draft);
                kept += case.tests.len() - failures.len();
                log.misses
                    .extend(failures.iter().map(|it| format!("{}: the bundle differs on {}", case.name, it.root())));
            }
            Err(refusal) => log.misses.push(format!("{}: not bundled: {refusal}", case.name)),
        }
    }
    println!("Bundles of remote references: {schemas} schemas, {kept} of {all} tests kept with no retriever");
    Ok(())
}
