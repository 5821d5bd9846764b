//! `info`, the picture, awkward names, and the samples as people would save them.

use std::io::Write;

use serde_json::json;
use workloads::Family;

use crate::support::{Folder, table, workspace};

#[test]
fn the_sample_saved_in_other_ways_has_the_same_distance() {
    let sample = |name| std::fs::read_to_string(workspace().join("samples").join(name)).unwrap();
    let folder =
        Folder::with(&[("ride.gpx", &sample("ride.gpx")), ("route.gpx", &sample("route.gpx"))]);
    let expected = folder.json("distance ride.gpx route.gpx");
    folder.json("clean ride.gpx route.gpx --leash 1e9 -o ride.csv");
    let csv = folder.read("ride.csv");
    let rows = |head: &str, row: &dyn Fn(usize, [&str; 3]) -> String| {
        let cells = csv
            .lines()
            .skip(1)
            .map(|line| <[&str; 3]>::try_from(Vec::from_iter(line.split(','))).unwrap());
        cells.enumerate().fold(format!("{head}\n"), |text, (k, cells)| text + &row(k, cells) + "\n")
    };
    let texts = [
        csv.replace(',', ";"),
        csv.replace(',', "\t"),
        csv.replace(',', "  "),
        csv.replace(',', ";").replace('.', ","),
        csv.replace('\n', "\r\n"),
        csv.replace('\n', "\r"),
        csv.replace('\n', "\n\n"),
        csv.replace(',', " , "),
        csv.to_uppercase(),
        format!("\u{feff}{csv}"),
        format!("Morning ride\n# exported\n\n{csv}"),
        format!("{csv}\0\0\0\0"),
        rows("\"Lat (deg)\",\"Lon [°]\"", &|_, [lon, lat, _]| format!("\"{lat}\",\"{lon}\"")),
        rows(",lon,lat", &|k, [lon, lat, _]| format!("{k},{lon},{lat}")),
        rows("lat,lon", &|_, [lon, lat, _]| format!("{lat}N,{lon}E")),
        rows("lat,NS,lon,EW", &|_, [lon, lat, _]| format!("{lat},N,{lon},E")),
    ];
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), Default::default());
    gzip.write_all(csv.as_bytes()).unwrap();
    let utf16 = texts[9].encode_utf16().flat_map(u16::to_le_bytes).collect();
    let windows = texts[12].chars().map(|c| c as u8).collect();
    for (k, bytes) in texts
        .map(String::into_bytes)
        .into_iter()
        .chain([utf16, windows, gzip.finish().unwrap()])
        .enumerate()
    {
        folder.write("saved", bytes);
        assert_eq!(folder.json("distance saved route.gpx"), expected, "variant {k}");
    }
}

#[test]
fn info_shows_what_was_understood() {
    let folder = Folder::with(&[("ships.csv", "MMSI,lat,lon\n7,1,2\n8,3,4\n7,5,6\n")]);
    let tracks = json!([
        {"name": "7", "points": 2, "first": [2.0, 1.0], "last": [6.0, 5.0]},
        {"name": "8", "points": 1, "first": [4.0, 3.0], "last": [4.0, 3.0]},
    ]);
    assert_eq!(
        folder.json("info ships.csv --id MMSI"),
        json!({"format": "csv", "coords": "lonlat", "tracks": tracks})
    );
    folder.refuses("distance ships.csv ships.csv#8 --id MMSI", &["ships.csv#2", "#all"]);
    assert!(folder.run("completions bash").out.contains("--free-ends"));
}

#[test]
fn likely_misreadings_are_warned_of() {
    let folder = Folder::with(&[
        ("bare.txt", "47.001 8.001\n47.002 8.003\n"),
        ("named.csv", "lat,lon\n47,8\n47.002,8.003\n"),
    ]);
    assert!(folder.run("info bare.txt").err.contains("looks like degrees"));
    assert!(
        folder
            .run("distance bare.txt named.csv --coords lonlat")
            .err
            .contains("latitude and longitude look swapped")
    );
    assert_eq!(folder.run("distance bare.txt named.csv --coords latlon").err, "");
}

#[test]
fn names_stay_text() {
    let line = json!({"type": "LineString", "coordinates": [[0, 0], [0.001, 0]]});
    let name = "=<b>&\"'\u{1b}[2J\u{9b}";
    let feature = json!({"type": "Feature", "properties": {"name": name}, "geometry": line});
    let folder = Folder::with(&[("a.json", &feature.to_string())]);
    assert_eq!(folder.json("info a.json")["tracks"][0]["name"], name);
    folder.json("distance a.json a.json --plot p.svg");
    folder.json("clean a.json a.json -o c.gpx");
    for text in [folder.read("p.svg"), folder.read("c.gpx")] {
        let document = roxmltree::Document::parse(&text).unwrap();
        assert!(
            document
                .descendants()
                .any(|node| node.text().is_some_and(|text| text.contains("=<b>&\"'")))
        );
    }
    for words in ["info a.json", "info a.json --json"] {
        assert!(!folder.run(words).out.contains(['\u{1b}', '\u{9b}']));
    }
}

#[test]
fn the_picture_is_small_and_sound_for_any_input() {
    let [(gps, road), (cloud, other)] =
        [Family::Gps, Family::Cloud].map(|family| family.generate(100_000, 1));
    let folder = Folder::with(&[
        ("gps", &table(&gps)),
        ("road", &table(&road)),
        ("cloud", &table(&cloud)),
        ("other", &table(&other)),
    ]);
    folder.write("one", "x,y\n1,1\n");
    folder.write("far", "x,y\n0,0\n1e50,3\n4,4\n");
    for words in [
        "gps road",
        "cloud other",
        "one one",
        "far one --free-ends",
        "far far --columns y",
        "one far --measure two-sided",
    ] {
        folder.json(&format!("distance {words} --plot p.svg"));
        let text = folder.read("p.svg");
        assert!(roxmltree::Document::parse(&text).is_ok() && text.len() < 2_000_000, "{words}");
        assert!(!text.contains("NaN") && !text.contains("inf"), "{words}");
    }
}
