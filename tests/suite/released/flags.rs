//! Every command, flag and choice of the first release, and the names of its examples and fluids.

use super::{assert_none, frozen, program, text};
use std::path::Path;

/// Flags with a value are written with a sample of it, or with every choice. A sample is negative
/// where the flag takes that as a separate word.
const OUTPUT: &str = "--json, --out x, --no-files, --force";
const FILE: &str = "x, --fluid x, --set x --set y, --threads 1|1024";
const TARGET: &str = "--mass-flow -1, --exit-pressure -1, --pressure-ratio 1, \
    --pressure-ratio-ts 1";
const METHOD: &str = "--method meanline|throughflow|stream-function|quasi3d";
const CASCADE: &str = "--row x, --span 1, --incidence -1, --pitch 1, --blades 1, --stagger -1, \
    --chord 1, --inlet-angle -1, --inlet-mach 1, --exit-mach 1, --inlet-velocity 1, --reynolds 1, \
    --turbulence 1, --trip 1,1, --total-pressure 1, --total-temperature -1, --stream-surface x, \
    --speed -1, --two-phase refuse|metastable|equilibrium, --measured x, --refinement 1, \
    --viscous, --method streamline|potential|euler|navier-stokes";
const MAP: &str = "--speeds 1,2 --speeds 3, --points-per-line 5, --points x, --measured x, \
    --flow corrected|physical, --speed -1, --streamlines 5";
const IMPORT: &str = "x y z, --to x, --name x, --length-unit m, --blades 1,2, --speed -1,0, \
    --clearance 1,2, --height 1, --fluid x, --total-pressure 1, --total-temperature -1, \
    --inlet-angle -1, --json, --force";
const EXPORT: &str = "--format geomturbo|turbogrid|stl|mises|vtk|boundaries|npss|gasturb|GeomTurbo, \
    --row x, --span 1, --speeds 1,2 --speeds 3, --speed -1";
const CHANNEL: &str = "--mass-flow -1, --speed -1, --branch subsonic|supersonic|choked|Choked";
const FLUID: &str = "x, --temperature -1, --pressure -1, --density 1, --enthalpy -1, --entropy -1, \
    --internal-energy -1, --choke, --shock 1, --two-phase refuse|metastable|equilibrium|Refuse";

const COMMANDS: &[(&str, &[&str])] = &[
    ("example", &["x, --json"]),
    ("check", &[FILE, OUTPUT]),
    ("run", &[FILE, OUTPUT, TARGET, METHOD, "--speed -1, --streamlines 5"]),
    ("choke", &[FILE, OUTPUT, TARGET, METHOD, "--speed -1, --streamlines 5"]),
    ("map", &[FILE, OUTPUT, METHOD, MAP]),
    ("cascade", &[FILE, OUTPUT, CASCADE]),
    ("inverse", &[FILE, OUTPUT, CASCADE, "--wanted x, --to x"]),
    ("design", &[FILE, OUTPUT, "--to x"]),
    ("import", &[TARGET, IMPORT]),
    ("export", &[FILE, OUTPUT, TARGET, METHOD, EXPORT]),
    ("sweep", &[FILE, OUTPUT, METHOD, "--vary x --vary y, --samples 5, --seed 1"]),
    ("channel", &[FILE, OUTPUT, CHANNEL]),
    ("fluid", &[OUTPUT, FLUID]),
];

/// Each way to write a flag. With `=`, a flag that took no value would be refused.
fn spellings(flag: &str) -> Vec<String> {
    match flag.split(' ').collect::<Vec<_>>()[..] {
        [name, values] => values
            .split('|')
            .flat_map(|value| [format!("{name} {value}"), format!("{name}={value}")])
            .collect(),
        _ => vec![flag.into()],
    }
}

/// The parser is asked, and not its help text, so a flag may live on as a hidden alias. It reads
/// every word ahead of `--help` and refuses any that it does not know, but nothing is solved.
#[test]
fn every_flag_is_still_taken() {
    let mut lines: Vec<String> =
        ["-h", "--help", "-V", "--version", "help"].map(String::from).into();
    for (command, groups) in COMMANDS {
        let flags = groups.iter().flat_map(|group| group.split(", ")).flat_map(spellings);
        lines.extend(flags.map(|flag| format!("{command} {flag} --help")));
        lines.extend([format!("{command} -h"), format!("help {command}")]);
    }
    let shells = ["bash", "elvish", "fish", "powershell", "zsh", "-h", "--help"];
    lines.extend(shells.map(|shell| format!("completions {shell}")));
    let is_taken = |line: &str| program(Path::new("."), line.split(' ')).status.success();
    lines.retain(|line| !is_taken(line));
    assert_none(&lines);

    for wrong in ["run --colour", "run --method=guess", "run --json=x", "run --speed", "run x y"] {
        assert!(!is_taken(&format!("{wrong} --help")), "--help hides the fault in `{wrong}`");
    }
}

#[test]
fn every_example_and_fluid_keeps_its_name() {
    let examples: Vec<_> = bladerow::example_names().chain(bladerow::duty_names()).collect();
    let fluids: Vec<_> = bladerow::fluid_names().collect();
    for (list, known) in [("examples.txt", examples), ("fluids.txt", fluids)] {
        let names = text(&frozen("names").join(list));
        let lost = names.lines().filter(|name| !known.contains(name));
        assert_none(&lost.map(String::from).collect::<Vec<_>>());
    }
}
