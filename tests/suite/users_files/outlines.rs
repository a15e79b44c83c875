//! Profiles that are numbered, scaled, listed by sides, or cut short.

use super::{mentions, saved, text};
use bladerow::{CascadeCase, CascadeMethod, CascadeResult, Report, cascade};

const PITCH: [(&str, &str); 1] = [("pitch", "50 mm")];

fn case(profile: &str, settings: &[(&str, &str)]) -> Result<CascadeCase, String> {
    let flow = [("inlet_angle", "42"), ("inlet_mach", "0.3")];
    CascadeCase::of_profile(saved(profile), &[&flow, settings].concat()).map_err(|e| e.to_string())
}

fn solved(profile: &str, settings: &[(&str, &str)]) -> CascadeResult {
    let case = case(profile, settings).unwrap_or_else(|error| panic!("{profile:.60}: {error}"));
    cascade(&case, CascadeMethod::Potential)
}

/// The rows of a table, with spaces between the numbers.
fn rows(table: &str) -> Vec<String> {
    table.lines().skip(1).map(|line| line.replace(',', " ")).collect()
}

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|k| line(k) + "\n").collect()
}

#[test]
fn every_listing_of_a_blade_gives_the_same_flow() {
    let both = rows(&text("profile-two-sides.csv"));
    let (upper, lower) = both.split_at(31);
    let (bare, chord) = ([("pitch", "50")], [PITCH[0], ("chord", "60 mm")]);
    let pairs = lines(31, |k| format!("{} {}", upper[k], lower[k]));
    let turns = lines(62, |k| format!("{} {}", ["ss", "ps"][k % 2], [upper, lower][k % 2][k / 2]));
    for (profile, settings) in [
        (text("profile-two-sides.csv"), &PITCH[..]),
        (text("profile-numbered.txt"), &PITCH),
        (text("profile-over-chord.csv"), &[("pitch", "0.8333")]),
        (text("profile-over-chord.csv"), &chord),
        (format!("x y\nmm mm\n{}", both.join("\n")), &PITCH),
        (format!("x_mm y_mm\n{}", lines(62, |k| both[61 - k].clone())), &PITCH),
        (
            format!("Upper surface\n{}\nLower surface\n{}", upper.join("\n"), lower.join("\n")),
            &bare,
        ),
        (lines(62, |k| format!("{} {} 0", k % 31 + 1, both[k])), &bare),
        (format!("xu yu xl yl\nmm mm mm mm\n{pairs}"), &PITCH),
        (format!("x_mm y_mm x_mm y_mm\n{pairs}"), &PITCH),
        (lines(31, |k| format!("{k} {} {}", upper[k], lower[k])), &bare),
        (format!("side x_mm y_mm\n{turns}"), &PITCH),
        (pairs, &bare),
    ] {
        let result = solved(&profile, settings);
        assert!((result.exit_angle.unwrap() - 24.29).abs() < 0.01, "{profile:.60}");
        assert!(!mentions(&result.warnings, "cut short"), "{profile:.60}");
    }
}

#[test]
fn two_sides_may_share_their_x() {
    let (whole, settings) = (text("profile-whole.csv"), [("pitch", "1"), ("inlet_angle", "12")]);
    let (points, wanted) = (rows(&whole), solved(&whole, &settings).exit_angle.unwrap());
    let table =
        lines(31, |k| format!("{} {}", points[30 - k], points[30 + k].split_once(' ').unwrap().1));
    for heading in ["x y_upper y_lower\n", "x/c yu/c yl/c\n", ""] {
        let found = solved(&format!("{heading}{table}"), &settings).exit_angle.unwrap();
        assert!((found - wanted).abs() < 1e-6, "{heading}");
    }
}

#[test]
fn an_ambiguous_profile_is_refused_with_its_cause() {
    let lens = lines(21, |k| format!("{k} {0} -{0}", (k * (20 - k)) as f64 / 100.0));
    let scaled = text("profile-over-chord.csv");
    for (profile, cause) in [
        (&lens, "the first column"),
        (&text("profile-numbered.txt").replacen("\t0.0299608", "", 1), "the same columns"),
        (&scaled, "fractions of its chord"),
        (&scaled.replace("y/c", "y_mm"), "not scaled alike"),
    ] {
        let error = case(profile, &PITCH).map(drop).unwrap_err();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn an_outline_that_is_cut_short_is_refused() {
    let exact =
        std::fs::read_to_string("references/cascades/exact-compressor/profile.csv").unwrap();
    let first = |table: &str, share: f64| {
        let count = share * table.lines().count() as f64;
        table.lines().take(count as usize).collect::<Vec<_>>().join("\n")
    };
    let mut cuts = vec![(text("profile-cut-short.csv"), "1")];
    for share in [0.3, 0.5, 0.6, 0.75, 0.85] {
        cuts.extend([
            (first(&exact, share), "0.099"),
            (first(&text("profile-two-sides.csv"), share), "0.05"),
        ]);
    }
    for (profile, pitch) in cuts {
        let error = case(&profile, &[("pitch", pitch)]).map(drop).unwrap_err();
        assert!(error.contains("does not come back to its start"), "{error}");
    }
    let nearly = rows(&text("profile-whole.csv"))[..57].join("\n");
    assert!(mentions(
        &solved(&nearly, &[("pitch", "1"), ("inlet_angle", "12")]).warnings,
        "cut short"
    ));
}

#[test]
fn a_very_blunt_edge_is_solved_with_a_warning_unless_it_is_closed() {
    // Cut off at 80% of the chord, the two sides end 7% of it apart.
    let blunt = rows(&text("profile-whole.csv"))[9..52].join("\n");
    for stagger in ["0", "45"] {
        let result =
            solved(&blunt, &[("pitch", "1"), ("stagger", stagger), ("inlet_angle", stagger)]);
        assert!(result.base_width.unwrap() > 0.05 && mentions(&result.warnings, "very blunt"));
    }
    let closed = format!("{blunt}\n{}", blunt.lines().next().unwrap());
    let result = solved(&closed, &[("pitch", "1"), ("inlet_angle", "0")]);
    assert!(result.base_width.unwrap() > 0.05 && !mentions(&result.warnings, "cut short"));
}

#[test]
fn measurements_may_be_placed_by_axial_chord() {
    let profile = saved(text("profile-two-sides.csv"));
    let plot = |heading: &str| {
        let taps = saved(format!("{heading}\n0.2,0.4\n0.7,0.3"));
        let settings = [
            ("inlet_angle", "42"),
            ("inlet_mach", "0.3"),
            PITCH[0],
            ("measured", taps.path().to_str().unwrap()),
        ];
        let (case, folder) =
            (CascadeCase::of_profile(&profile, &settings).unwrap(), tempfile::tempdir().unwrap());
        Report::of_cascade(&case, &cascade(&case, CascadeMethod::Streamline))
            .write(folder.path(), false)
            .unwrap();
        std::fs::read_to_string(folder.path().join("surface.svg")).unwrap()
    };
    let wanted = plot("x_over_cax,M_is");
    assert!(plot("x/Cax,Mach number") == wanted && plot("x,mach") != wanted);
}

#[test]
fn a_section_of_a_row_that_is_cut_short_is_refused() {
    let row = |count: usize| {
        let points = rows(&text("profile-whole.csv"));
        let point = |k: usize| points[k % count].replace(' ', &format!(" {} ", 10 + k / count));
        let table = saved(format!(
            "section z r theta\n{}",
            lines(2 * count, |k| format!("{} {}", k / count, point(k)))
        ));
        let text = format!(
            "Machine(format: 1, fluid: Air, inlet: (total_pressure: 1e5, total_temperature: 290),
            operating_point: (mass_flow: 1), components: [Stator(blades: 40, shape: Surface(file: {:?}))])",
            table.path()
        );
        crate::file(&text, &[]).machine().map(drop).map_err(|error| error.to_string())
    };
    assert_eq!(row(61), Ok(()));
    assert!(row(40).unwrap_err().contains("section 1 of 2 does not come back"));
}
