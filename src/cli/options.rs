//! The flags that commands share, and what they do.

use super::output::print;
use anyhow::{Context, Result};
use bladerow::{Report, StageFile};
use std::ffi::OsStr;
use std::fmt::Display;
use std::path::{Path, PathBuf};

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Method {
    /// One streamline, in about a millisecond
    Meanline,
    /// Streamline curvature on quasi-orthogonals
    Throughflow,
    /// The stream function on a fixed mesh
    StreamFunction,
    /// The through-flow with blade-to-blade solutions in place of correlations, in seconds
    Quasi3d,
}

impl From<Method> for bladerow::Method {
    fn from(method: Method) -> Self {
        match method {
            Method::Meanline => Self::Meanline,
            Method::Throughflow => Self::Throughflow,
            Method::StreamFunction => Self::StreamFunction,
            Method::Quasi3d => Self::Quasi3d,
        }
    }
}

/// The flags of which one fixes the operating point.
#[derive(clap::Args)]
#[group(multiple = false)]
pub struct Target {
    /// In kg/s or with a unit, which may be that of a volume flow
    #[arg(long, value_name = "M", allow_hyphen_values = true)]
    mass_flow: Option<String>,
    /// The static pressure at the exit, in Pa or with a unit
    #[arg(long, value_name = "P", allow_hyphen_values = true)]
    exit_pressure: Option<String>,
    /// Total to total, high over low
    #[arg(long, value_name = "R")]
    pressure_ratio: Option<String>,
    /// Total to static, high over low
    #[arg(long, value_name = "R")]
    pressure_ratio_ts: Option<String>,
}

impl Target {
    pub fn flags(&self) -> [(&'static str, &Option<String>); 4] {
        [
            ("mass_flow", &self.mass_flow),
            ("exit_pressure", &self.exit_pressure),
            ("pressure_ratio", &self.pressure_ratio),
            ("pressure_ratio_ts", &self.pressure_ratio_ts),
        ]
    }
}

/// The flags that replace the file's operating point.
#[derive(clap::Args)]
pub struct OperatingPoint {
    /// The speed of the main shaft: in rpm, with a unit, or as a percentage of the file's
    #[arg(long, value_name = "N", allow_hyphen_values = true)]
    speed: Option<String>,
    #[command(flatten)]
    pub target: Target,
}

impl OperatingPoint {
    pub fn open(&self, common: &Common) -> Result<StageFile> {
        let mut file = common.open(&[])?;
        for (key, value) in [("speed", &self.speed)].into_iter().chain(self.target.flags()) {
            if let Some(value) = value {
                file.set(&format!("operating_point.{key}"), value)?;
            }
        }
        Ok(file)
    }
}

/// The flags of every command on a file.
#[derive(clap::Args)]
pub struct Common {
    /// The stage file, or the name of a built-in example
    file: PathBuf,
    /// Use another fluid: a name, a mixture, or a model such as "PRSV(MM)"
    #[arg(long, value_name = "NAME")]
    fluid: Option<String>,
    /// Change any key of the file, such as components.impeller.blades=18
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
    /// The most threads to use [default: one a core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    #[command(flatten)]
    pub output: Output,
}

/// The flags of every command that has results.
#[derive(clap::Args)]
pub struct Output {
    /// Print one JSON document and nothing else
    #[arg(long)]
    pub json: bool,
    /// Where to write the results [default: output/<name>]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Write no folder of results
    #[arg(long)]
    no_files: bool,
    /// Replace files that are in the way
    #[arg(long)]
    pub force: bool,
}

impl Common {
    fn start_threads(&self) -> Result<()> {
        if let Some(threads) = self.threads {
            rayon::ThreadPoolBuilder::new().num_threads(threads.into()).build_global()?;
        }
        Ok(())
    }

    /// `--set`, and then `--fluid`.
    fn settings(&self) -> Result<Vec<(&str, &str)>> {
        let pairs = self.set.iter().map(|setting| {
            setting.split_once('=').with_context(|| {
                format!("--set {setting:?} has no value\n  fix: write --set KEY=VALUE")
            })
        });
        pairs.chain(self.fluid.as_deref().map(|fluid| Ok(("fluid", fluid)))).collect()
    }

    /// The file as a blade profile, and the settings for it.
    pub fn profile(&self) -> Result<(&Path, Vec<(&str, &str)>)> {
        self.start_threads()?;
        let is_example =
            !self.file.is_file() && bladerow::example(&self.file.to_string_lossy()).is_some();
        if is_example
            || self.file.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("ron"))
        {
            anyhow::bail!(
                "{} is a stage file\n  fix: name one of its rows with --row",
                self.file.display()
            );
        }
        Ok((&self.file, self.settings()?))
    }

    /// The file with `--set`, `--fluid` and then a command's own `settings` laid over it.
    pub fn open(&self, settings: &[(&str, Option<&String>)]) -> Result<StageFile> {
        self.start_threads()?;
        let name = self.file.to_string_lossy();
        let mut file = match bladerow::example(&name).filter(|_| !self.file.is_file()) {
            Some(text) => StageFile::parse(&name, text)?,
            None => StageFile::read(&self.file)?,
        };
        for (key, value) in self.settings()? {
            file.set(key, value)?;
        }
        for (key, value) in settings {
            value.map_or(Ok(()), |value| file.set(key, value))?;
        }
        Ok(file)
    }

    pub fn deliver(
        &self,
        result: &impl serde::Serialize,
        summary: impl Display,
        report: Option<impl FnOnce() -> Report>,
    ) -> Result<()> {
        self.output.deliver(self.stem(), result, summary, report)
    }

    fn stem(&self) -> &OsStr {
        let stem = self.file.file_stem().filter(|stem| !stem.to_string_lossy().starts_with('.'));
        stem.unwrap_or("machine".as_ref())
    }

    /// Where the results go, if any are written.
    pub fn folder(&self) -> Option<PathBuf> {
        (!self.output.no_files).then(|| self.output.folder(self.stem()))
    }
}

impl Output {
    fn folder(&self, name: &OsStr) -> PathBuf {
        self.out.clone().unwrap_or_else(|| Path::new("output").join(name))
    }

    /// Refuses a file that is in the way before any time is spent on its content.
    pub fn check_free(&self, path: &Path) -> Result<()> {
        if !self.force && path.symlink_metadata().is_ok() {
            anyhow::bail!(
                "{}: this exists already\n  fix: choose another name, or replace it with --force",
                path.display()
            );
        }
        Ok(())
    }

    /// Says where the results were written.
    pub fn point_to(&self, folder: &Path) {
        if !self.json {
            print(format_args!("Results are in {}\n", folder.join("").display()));
        }
    }

    /// Writes the report, if there is one to write, and prints the result.
    pub fn deliver(
        &self,
        name: &OsStr,
        result: &impl serde::Serialize,
        summary: impl Display,
        report: Option<impl FnOnce() -> Report>,
    ) -> Result<()> {
        let folder = self.folder(name);
        let report = report.filter(|_| !self.no_files);
        if !self.json {
            print(summary);
        }
        if let Some(report) = report {
            report().write(&folder, self.force)?;
            self.point_to(&folder);
        }
        if self.json {
            print(serde_json::to_string_pretty(result)? + "\n");
        }
        Ok(())
    }
}
