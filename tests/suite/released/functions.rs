//! Every function and method of the first release. A break here fails to compile.

use bladerow::*;
use std::path::{Path, PathBuf};

macro_rules! signatures {
    ($($($name:ident)::+ ($($input:ty),*) $(-> $output:ty)?;)+) => {$(
        const _: fn($($input),*) $(-> $output)? = $($name)::+;
    )+};
}

/// A pointer would pin one choice of each `impl`, and let the function narrow to that choice.
macro_rules! generic_signatures {
    ($($($name:ident)::+ ($($input:ident: $kind:ty),*) -> $output:ty;)+) => {$(
        const _: () = {
            fn _call($($input: $kind),*) -> $output {
                $($name)::+($($input),*)
            }
        };
    )+};
}

signatures! {
    cascade(&CascadeCase, CascadeMethod) -> CascadeResult;
    cascade_sweep(&CascadeCase, CascadeMethod) -> CascadeSweep;
    channel(&ChannelCase) -> ChannelResult;
    describe(&Machine) -> Description;
    design(&Duty) -> DesignResult;
    example(&str) -> Option<&'static str>;
    fluid(&FluidCase) -> FluidResult;
    inverse(&InverseCase, CascadeMethod) -> InverseResult;
    point(&Machine, Method) -> RunResult;
    run(&Machine, Method) -> RunResult;
    CascadeCase::of_row(&Machine, &[(&str, &str)]) -> Result<CascadeCase, Error>;
    CascadeCase::is_sweep(&CascadeCase) -> bool;
    ChannelCase::name(&ChannelCase) -> &str;
    DesignResult::file(&DesignResult) -> Option<&StageFile>;
    Fluid::name(&Fluid) -> &str;
    Fluid::state(&Fluid, Given) -> Result<State, FluidError>;
    Fluid::tabulated(&Fluid, &State) -> Fluid;
    Fluid::fundamental_derivative(&Fluid, &State) -> Option<f64>;
    Fluid::viscosity(&Fluid, &State) -> f64;
    Fluid::parse(&str) -> Result<Fluid, Error>;
    FluidCase::parse(&[(&str, &str)]) -> Result<FluidCase, Error>;
    ImportResult::file(&ImportResult) -> &StageFile;
    InverseCase::of_row(&StageFile, &[(&str, &str)]) -> Result<InverseCase, Error>;
    Machine::name(&Machine) -> &str;
    MapPlan::with_speeds(MapPlan, &[f64]) -> Result<MapPlan, Error>;
    MapPlan::with_points_per_line(MapPlan, usize) -> Result<MapPlan, Error>;
    MapPlan::with_physical_flow(MapPlan) -> MapPlan;
    Report::of_geometry(&Machine, ExportFormat) -> Result<Report, Error>;
    Report::of_flow(&RunResult, ExportFormat) -> Result<Report, Error>;
    Report::of_cycle_map(&Machine, &MapResult, ExportFormat) -> Result<Option<Report>, Error>;
    Report::of_section(&CascadeCase) -> Result<Result<Report, String>, Error>;
    Report::of_run(&Machine, &RunResult) -> Report;
    Report::of_choke(&RunResult) -> Report;
    Report::of_map(&Machine, &MapPlan, &MapResult) -> Report;
    Report::of_cascade(&CascadeCase, &CascadeResult) -> Report;
    Report::of_cascade_sweep(&CascadeCase, &CascadeSweep) -> Report;
    Report::of_inverse(&InverseResult) -> Report;
    Report::of_sweep(&SweepResult) -> Report;
    Report::of_check(&Machine) -> Report;
    Report::of_channel(&ChannelResult) -> Report;
    Report::of_fluid(&FluidCase, &FluidResult) -> Report;
    StageFile::parse(&str, &str) -> Result<StageFile, Error>;
    StageFile::set(&mut StageFile, &str, &str) -> Result<(), Error>;
    StageFile::remove(&mut StageFile, &str);
    StageFile::text(&StageFile) -> Result<String, Error>;
    StageFile::is_channel(&StageFile) -> bool;
    StageFile::machine(&StageFile) -> Result<Machine, Error>;
    StageFile::folder(&StageFile) -> &Path;
    StageFile::channel(&StageFile) -> Result<ChannelCase, Error>;
    StageFile::duty(&StageFile) -> Result<Duty, Error>;
    State::cv(&State) -> f64;
    State::internal_energy(&State) -> f64;
    SweepPlan::without_points(SweepPlan) -> SweepPlan;
}

generic_signatures! {
    cascade_with_progress(
        case: &CascadeCase, method: CascadeMethod, progress: impl Fn(usize, f64) + Sync
    ) -> CascadeResult;
    duty_names() -> impl Iterator<Item = &'static str> + Send + Sync;
    example_names() -> impl Iterator<Item = &'static str> + Send + Sync;
    fluid_names() -> impl Iterator<Item = &'static str> + Send + Sync;
    import(files: &[impl AsRef<Path>], settings: &[(&str, &str)]) -> Result<ImportResult, Error>;
    map(machine: &Machine, plan: &MapPlan, method: Method, progress: impl Fn(usize, usize) + Sync)
        -> MapResult;
    sweep(
        file: &StageFile, plan: &SweepPlan, method: Method, folder: Option<(&Path, bool)>,
        progress: impl FnMut(usize, usize) -> bool
    ) -> Result<SweepResult, Error>;
    CascadeCase::of_profile(path: impl AsRef<Path>, settings: &[(&str, &str)])
        -> Result<CascadeCase, Error>;
    InverseCase::of_profile(path: impl AsRef<Path>, settings: &[(&str, &str)])
        -> Result<InverseCase, Error>;
    InverseResult::save(own: &InverseResult, path: impl AsRef<Path>, force: bool)
        -> Result<(), Error>;
    MapPlan::with_points(own: MapPlan, path: impl AsRef<Path>) -> Result<MapPlan, Error>;
    MapPlan::with_measured(own: MapPlan, path: impl AsRef<Path>) -> Result<MapPlan, Error>;
    Report::names(own: &Report) -> impl Iterator<Item = &str> + Send + Sync;
    Report::write(own: &Report, folder: impl AsRef<Path>, force: bool) -> Result<(), Error>;
    StageFile::read(path: impl AsRef<Path>) -> Result<StageFile, Error>;
    StageFile::save(own: &StageFile, path: impl AsRef<Path>, force: bool) -> Result<(), Error>;
    StageFile::in_folder(own: StageFile, folder: impl Into<PathBuf>) -> StageFile;
    SweepPlan::grid(vary: &[impl AsRef<str>]) -> Result<SweepPlan, Error>;
    SweepPlan::hypercube(vary: &[impl AsRef<str>], points: usize, seed: u64)
        -> Result<SweepPlan, Error>;
}
