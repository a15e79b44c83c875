//! Tables in .xlsx workbooks.

use super::{assert_first, fixture, mentions, points};
use std::io::{Cursor, Write};

/// Each sheet has its name and the XML of its rows. Style 1 shows a number in per cent.
fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
    const OFFICE: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let mut add = |name: &str, content: String| {
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(content.as_bytes()).unwrap();
    };
    let (mut names, mut links) = (String::new(), String::new());
    for (k, (name, rows)) in sheets.iter().enumerate() {
        names += &format!(r#"<sheet name="{name}" sheetId="{k}" r:id="s{k}"/>"#);
        links += &format!(
            r#"<Relationship Id="s{k}" Type="{OFFICE}/worksheet" Target="worksheets/{k}.xml"/>"#
        );
        add(
            &format!("xl/worksheets/{k}.xml"),
            format!("<worksheet><sheetData>{rows}</sheetData></worksheet>"),
        );
    }
    let root = format!(
        r#"<Relationship Id="b" Type="{OFFICE}/officeDocument" Target="xl/workbook.xml"/>"#
    );
    add("_rels/.rels", format!("<Relationships>{root}</Relationships>"));
    add(
        "xl/workbook.xml",
        format!(r#"<workbook xmlns:r="{OFFICE}"><sheets>{names}</sheets></workbook>"#),
    );
    add("xl/_rels/workbook.xml.rels", format!("<Relationships>{links}</Relationships>"));
    add(
        "xl/styles.xml",
        r#"<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="9"/></cellXfs></styleSheet>"#
            .into(),
    );
    archive.finish().unwrap().into_inner()
}

fn row(cells: &[&str]) -> String {
    let cell = |text: &&str| match (text.parse::<f64>(), text.strip_prefix('%')) {
        (Ok(_), _) => format!("<c><v>{text}</v></c>"),
        (_, Some(share)) => format!(r#"<c s="1"><v>{share}</v></c>"#),
        _ => format!(r#"<c t="inlineStr"><is><t>{text}</t></is></c>"#),
    };
    format!("<row>{}</row>", cells.iter().map(cell).collect::<String>())
}

#[test]
fn a_workbook_gives_its_first_table() {
    assert_first(&points(std::fs::read(fixture("points.xlsx")).unwrap()).unwrap(), 14000.0, 5.31);
    let table = |flow: &str| row(&["Speed", "Mass flow"]) + &row(&["14000", flow]);
    let sheets =
        [("Notes", &*row(&["Speed"])), ("Monday", &table("5.125")), ("Tuesday", &table("4"))];
    let result = points(workbook(&sheets)).unwrap();
    assert_first(&result, 14000.0, 5.125);
    assert!(result.warnings.len() == 1 && mentions(&result.warnings, "`Tuesday`"));
}

#[test]
fn a_cell_that_is_shown_in_per_cent_is_not_scaled_twice() {
    for share in ["%0.9", "90"] {
        let rows = row(&["Speed (%)", "Mass flow"]) + &row(&[share, "4.5"]);
        assert_first(&points(workbook(&[("Sheet", &rows)])).unwrap(), 12600.0, 4.5);
    }
}

#[test]
fn a_workbook_that_is_huge_or_broken_is_refused() {
    let far: String =
        (1..200).map(|k| format!(r#"<row r="{k}"><c r="XFD{k}"><v>1</v></c></row>"#)).collect();
    for rows in [far, " ".repeat(65 << 20)] {
        assert!(points(workbook(&[("Sheet", &rows)])).unwrap_err().contains("holds more than"));
    }
    let whole = std::fs::read(fixture("points.xlsx")).unwrap();
    assert!(points(&whole[..3000]).unwrap_err().contains("cannot be read as an .xlsx"));
}
