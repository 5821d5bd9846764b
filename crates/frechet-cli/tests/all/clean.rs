//! `clean`.

use serde_json::json;
use workloads::{Point, jitter, seeded};

use crate::support::{Folder, table};

/// A gently winding route, a noisy track along it, and the rows of its spikes.
fn ride(n: usize, step: f64, seed: u64) -> (Vec<Point>, Vec<Point>, Vec<usize>) {
    let rng = &mut seeded(seed);
    let route: Vec<Point> =
        (0..n).map(|k| k as f64 * step).map(|x| [x, 40.0 * (x / 150.0).sin()]).collect();
    let mut track: Vec<Point> = route.iter().map(|&point| jitter(point, 3.0, rng)).collect();
    let spikes: Vec<usize> = (17..n - 1).step_by(41).collect();
    for &k in &spikes {
        let angle = k as f64;
        track[k] = [route[k][0] + 90.0 * angle.cos(), route[k][1] + 90.0 * angle.sin()];
    }
    (track, route, spikes)
}

#[test]
fn spikes_go_and_noise_stays() {
    for (seed, (n, step)) in [(300, 1.4), (3000, 1.4), (300, 5.0), (3000, 5.0), (1000, 15.0)]
        .into_iter()
        .cycle()
        .take(20)
        .enumerate()
    {
        let (track, route, spikes) = ride(n, step, seed as u64);
        let folder = Folder::with(&[("track.csv", &table(&track)), ("route.csv", &table(&route))]);
        folder.json("clean track.csv route.csv --leash 25 -o out.csv");
        let kept: Vec<Point> = (0..n).filter(|k| !spikes.contains(k)).map(|k| track[k]).collect();
        assert_eq!(folder.read("out.csv"), table(&kept));

        let picked = folder.json("clean track.csv route.csv -o out.csv");
        let dropped: Vec<usize> =
            serde_json::from_value(picked["outliers"]["track"].clone()).unwrap();
        assert!(
            spikes.iter().all(|k| dropped.contains(k)) && 100 * (dropped.len() - spikes.len()) < n,
            "{seed}: {picked}"
        );
    }
}

const ROUTE: (&str, &str) = ("route.csv", "lon,lat\n0,0\n0.002,0\n");

#[test]
fn every_other_byte_survives() {
    let table = [
        "Ride\r\nlon;lat;note\r\n0;0;é\r\n;;lost\r\n",
        "0,001;1;\"two\r\nlines\"\r\n",
        "0,001;0;\r\n\r\n0,002;0;end",
    ];
    let point = |lon, lat| {
        format!(
            "<trkpt lon='{lon}' lat='{lat}'><ele>1</ele><extensions><trkpt/></extensions></trkpt>"
        )
    };
    let head = format!(
        "<gpx><!-- <trkpt/> --><wpt lat='1' lon='1'/><trk><name>é</name><trkseg>{}",
        point(0.0, 0.0)
    );
    let tail = format!("{}{}</trkseg></trk></gpx>", point(0.001, 0.0), point(0.002, 0.0));
    let (lined_head, spike, lined_spike) =
        (format!("{head}\n"), point(0.001, 1.0), format!("\t{}\n", point(0.001, 1.0)));
    let encodings: [fn(&str) -> Vec<u8>; 4] = [
        |text| text.into(),
        |text| text.chars().map(|c| c as u8).collect(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    let folder = Folder::with(&[ROUTE]);
    for [before, spike, after] in
        [table, [&head, &spike, &tail], [&lined_head, &lined_spike, &tail]]
    {
        for encode in encodings {
            folder.write("ride", encode(&[before, spike, after].concat()));
            assert_eq!(folder.json("clean ride route.csv --leash 100 -o ride")["kept"], 3);
            assert_eq!(
                std::fs::read(folder.path("ride")).unwrap(),
                encode(&[before, after].concat())
            );
        }
    }
}

#[test]
fn other_formats_are_written_anew() {
    let rows = "lon,lat,time\n5,5,2026-01-01 00:00:00\n0,0,2026-01-01 00:00:01\n0.001,1,x\n0.001,0,2026-01-01 00:00:03\n0.002,0,2026-01-01 00:00:04\n";
    let folder = Folder::with(&[ROUTE, ("ride.csv", rows), ("flat.wkt", "LINESTRING (0 0, 1 1)")]);
    for name in ["out.gpx", "out.geojson", "out.npy", "out.GPX.gz"] {
        let run =
            folder.run(&format!("clean ride.csv route.csv --leash 100 --free-ends -o {name}"));
        assert!(
            run.out.contains("1 outlier, and 1 point outside the span")
                && run.err.contains("dropped"),
            "{run:?}"
        );
        folder.json(&format!("clean {name} route.csv --leash 100 --coords lonlat -o back.csv"));
        let back = folder.read("back.csv");
        assert_eq!(
            (back.lines().count(), back.contains("00:00:03")),
            (4, name != "out.npy"),
            "{back}"
        );
        assert_eq!(folder.json("info back.csv")["tracks"][0]["last"], json!([0.002, 0.0]));
    }
    folder.refuses("clean flat.wkt flat.wkt -o out.gpx", &["planar"]);
    folder.refuses("clean flat.wkt flat.wkt -o out.kml", &[".geojson"]);
    folder.refuses("clean out.geojson route.csv -o out.geojson", &["overwritten"]);
    folder.refuses(
        "clean ride.csv route.csv --free-ends --leash 9 -o new.csv",
        &["too short", "55.7 m would do"],
    );
    assert!(!folder.path("new.csv").exists());
}
