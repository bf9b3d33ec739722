//! The crates that the benchmark writes and builds.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;
use std::{env, fmt, fs};

use anyhow::{Result, ensure};
use wait4::Wait4;

use crate::bench::corpus::Set;

/// A crate with a validator for each set, and a table of their `is_valid`, without which nothing would be built.
pub(super) struct Library {
    name: &'static str,
    /// `ROOT` stands for the checkout.
    dependencies: &'static str,
    /// `PATH` stands for the schema.
    attribute: &'static str,
}

pub(super) const OURS: Library = Library {
    name: "ours",
    dependencies: "plumbline.path = 'ROOT/crates/plumbline'\nplumbline-macros.path = 'ROOT/crates/macros'",
    attribute: "plumbline_macros::validator(path = PATH, formats = false)",
};

/// It generates `is_valid` only, which is its quickest build.
pub(super) const THEIRS: Library = Library {
    name: "theirs",
    dependencies: "jsonschema = { version = '0.63', default-features = false, features = ['macros'] }",
    attribute: "jsonschema::validator(path = PATH, validate_formats = false, \
        methods = { is_valid = true, validate = false, iter_errors = false, evaluate = false })",
};

const TIMER: &str = "[package]\nname = 'timer'\nedition = '2024'\n\
    [[bin]]\nname = 'timer'\npath = 'ROOT/xtask/peers/src/bench/macros/timer.rs'\n\
    [dependencies]\nanyhow = '1'\nserde_json = '1'\nplumbline.path = 'ROOT/crates/plumbline'\n\
    ours = { path = '../ours', features = ['validators'] }\ntheirs = { path = '../theirs', features = ['validators'] }\n";

pub(super) struct Workspace {
    root: PathBuf,
    folder: PathBuf,
}

/// The seconds that a build took.
#[derive(Clone, Copy, Default)]
pub(super) struct Cost {
    pub(super) processor: f64,
    clock: f64,
}

impl Workspace {
    pub(super) fn write(root: &Path, sets: &[Set]) -> Result<Self> {
        let root = root.canonicalize()?;
        let this = Self { folder: root.join("target/bench-macros"), root };
        this.manifest("", "[workspace]\nresolver = '3'\nmembers = ['ours', 'theirs', 'timer']\n")?;
        this.manifest("timer", TIMER)?;
        for set in sets {
            this.file(format!("schemas/{}.json", set.name), &set.schema.to_string())?;
        }
        let documents = Vec::from_iter(sets.iter().map(|set| (&set.name, &set.texts)));
        this.file("documents.json", &serde_json::to_string(&documents)?)?;

        // The timer alone builds our code for text.
        let each_set =
            Vec::from_iter((0..sets.len()).map(|position| format!("$each!(ours::Set{position})"))).join(", ");
        let for_timer = format!("#[macro_export]\nmacro_rules! each_set {{ ($each:ident) => {{ [{each_set}] }} }}\n");
        this.library(&OURS, sets, &for_timer)?;
        this.library(&THEIRS, sets, "")?;
        Ok(this)
    }

    /// Without its feature the crate is empty, so its dependencies can be built apart.
    fn library(&self, library: &Library, sets: &[Set], more: &str) -> Result<()> {
        let Library { name, dependencies, attribute } = library;
        let package = format!("[package]\nname = '{name}'\nedition = '2024'\n[features]\nvalidators = []\n");
        self.manifest(name, &format!("{package}[dependencies]\nserde_json = '1'\n{dependencies}\n"))?;
        let (mut source, mut table) = (String::from("#![cfg(feature = \"validators\")]\n"), String::new());
        for (position, set) in sets.iter().enumerate() {
            let path = format!("{:?}", format!("../schemas/{}.json", set.name));
            source += &format!("#[{}]\npub struct Set{position};\n", attribute.replace("PATH", &path));
            table += &format!("Set{position}::is_valid, ");
        }
        source += &format!("pub static IS_VALID: &[fn(&serde_json::Value) -> bool] = &[{table}];\n{more}");
        self.file(format!("{name}/src/lib.rs"), &source)
    }

    fn manifest(&self, package: &str, text: &str) -> Result<()> {
        self.file(Path::new(package).join("Cargo.toml"), &text.replace("ROOT", &self.root.to_string_lossy()))
    }

    /// Leaves a file that is already right alone, so that Cargo does not build it again.
    fn file(&self, name: impl AsRef<Path>, text: &str) -> Result<()> {
        let path = self.folder.join(name);
        if fs::read_to_string(&path).ok().as_deref() != Some(text) {
            path.parent().map_or(Ok(()), fs::create_dir_all)?;
            fs::write(path, text)?;
        }
        Ok(())
    }

    pub(super) fn cargo(&self, subcommand: &str) -> Command {
        self.cargo_into("target", subcommand)
    }

    fn cargo_into(&self, target: &str, subcommand: &str) -> Command {
        let mut cargo = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
        cargo.args([subcommand, "--release", "--target-dir", target]).current_dir(&self.folder);
        cargo
    }

    /// The cost of a library alone, and with its dependencies.
    pub(super) fn time_build(&self, library: &Library) -> Result<[Cost; 2]> {
        const TARGET: &str = "cold";
        let build = |features: &str| {
            let (mut cargo, start) = (self.cargo_into(TARGET, "build"), Instant::now());
            let end = cargo.args(["--quiet", "--package", library.name, "--features", features]).spawn()?.wait4()?;
            ensure!(end.status.success(), "{} does not build", library.name);
            let processor = (end.rusage.utime + end.rusage.stime).as_secs_f64();
            Ok(Cost { processor, clock: start.elapsed().as_secs_f64() })
        };
        if self.folder.join(TARGET).exists() {
            fs::remove_dir_all(self.folder.join(TARGET))?;
        }
        let (dependencies, alone) = (build("")?, build("validators")?);
        Ok([
            alone,
            Cost { processor: dependencies.processor + alone.processor, clock: dependencies.clock + alone.clock },
        ])
    }
}

impl fmt::Display for Cost {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{:>6.1} ({:>6.1})", self.processor, self.clock)
    }
}
