//! GPX files.

mod common;

use common::*;
use tracks::{ErrorKind, Format};

const RIDE: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<gpx xmlns:x="urn:x"><metadata><name>not this</name></metadata>
<wpt lat="9" lon="9"/><trk><name>empty</name></trk>
<trk><name> Out &amp; back &#233;<![CDATA[<]]> </name><trkseg>
<trkpt lat="51.5"
       lon='-1.25'><ele>80</ele><time>2020-01-01T10:00:00Z</time><name>nor this</name></trkpt>
</trkseg><trkseg/><trkseg><!-- <trkpt lat="0" lon="0"/> -->
<trkpt lon=" 2 " lat="3"><extensions><x:time>no</x:time><x:trkpt lat="1" lon="1"/></extensions></trkpt>
<trkpt lat="NaN" lon="4"/>
</trkseg></trk></gpx>"#;

#[test]
fn segments_join_and_extensions_are_passed_over() {
    for bytes in
        [RIDE.into(), gzip(RIDE), utf16(RIDE, u16::to_be_bytes), RIDE.replace('\n', "\r").into()]
    {
        let file = read(bytes);
        assert_eq!((file.format(), file.is_geographic()), (Format::Gpx, true));
        assert_has(&warnings(&file), "missing coordinate (line 9)");
        let track = file.into_single().unwrap();
        assert_eq!(track.name(), "Out & back é<");
        assert_eq!(track.coordinates(), [-1.25, 51.5, 2.0, 3.0]);
        assert_eq!([track.line(0), track.line(1)], [Some(5), Some(8)]);
        assert_eq!([track.time(0), track.time(1)], [Some("2020-01-01T10:00:00Z".into()), None]);
    }
}

#[test]
fn routes_then_waypoints_stand_in_for_tracks() {
    let (waypoint, route) = (r#"<wpt lat="1" lon="2"/>"#, r#"<rte><rtept lat="3" lon="4"/></rte>"#);
    let file = read(format!("<gpx>{waypoint}{route}<trk/>{route}</gpx>"));
    assert_eq!(summary(&file), [("f#1", 1), ("f#2", 1)]);
    assert_eq!(
        points(read(format!("<gpx>{waypoint}<rte/>{waypoint}</gpx>"))),
        [2.0, 1.0, 2.0, 1.0]
    );
    assert_eq!(read("<g:gpx/>").into_single().unwrap_err().kind(), ErrorKind::Empty);
}

#[test]
fn a_declared_encoding_is_honoured() {
    let text = r#"<?xml version="1.0" encoding="windows-1251"?>
        <gpx><rte><name>Путь</name><rtept lat="1" lon="2"/></rte></gpx>"#;
    assert_eq!(summary(&read(encoding_rs::WINDOWS_1251.encode(text).0)), [("Путь", 1)]);
}

#[test]
fn a_file_cut_anywhere_is_an_error() {
    for end in 0..RIDE.len() {
        error(&RIDE[..end]);
    }
    assert_eq!(error("<gpx>\n<trk>"), "f: line 2: the file is cut off before </gpx>");
}

#[test]
fn errors_name_the_place_and_the_cause() {
    for (text, part) in [
        ("<gpx>\n<wpt lat='95' lon='0'/></gpx>", "f: line 2, attribute lat: latitude 95"),
        ("<gpx><wpt lat='1' lon='east'/></gpx>", "\"east\" is not a number"),
        ("<gpx><trk></rte></gpx>", "damaged"),
        ("<gpx><trkpt lat='1' lon='2'/></gpx>", "does not belong"),
        ("<gpx></gpx><gpx></gpx>", "another XML document"),
        ("<html></html>", "\"html\""),
        ("<!DOCTYPE gpx [<!ENTITY a 'b'>]><gpx>&a;</gpx>", "entities"),
    ] {
        assert_has(&error(text), part);
    }
}
