//! Adds up a web server's log by client. A parser stands in for a regex's captures and `str::parse`.

use std::collections::BTreeMap;
use std::net::IpAddr;

automata_macros::automata! {
    parser Line {
        Request { client: IpAddr, path: &str, status: u16, bytes: Option<u64> }
            = r#"(?x) (?<client> [0-9a-f.:]+) \ -\ -\ \[ [^\]]+ \]
                \ "[A-Z]+ \ (?<path> [^\ "]+) \ HTTP/[0-9.]+"
                \ (?<status> [0-9]{3}) \ ((?<bytes> [0-9]+) | -)"#;
        Comment = "#.*";
    }
}

const LOG: &str = r#"# since the last restart
192.0.2.7 - - [24/Dec/2026:10:15:30 +0000] "GET /index.html HTTP/1.1" 200 5120
2001:db8::1 - - [24/Dec/2026:10:15:31 +0000] "GET /logo.svg HTTP/2" 304 -
192.0.2.7 - - [24/Dec/2026:10:15:33 +0000] "POST /login HTTP/1.1" 401 96"#;

fn bytes_by_client(log: &str) -> Result<BTreeMap<IpAddr, u64>, LineError> {
    let mut totals = BTreeMap::new();
    for line in log.lines() {
        if let Line::Request { client, bytes, .. } = Line::parse(line)? {
            *totals.entry(client).or_default() += bytes.unwrap_or(0);
        }
    }
    Ok(totals)
}

fn main() -> Result<(), LineError> {
    println!("{:#?}", bytes_by_client(LOG)?);
    Ok(())
}

#[test]
fn adds_up_by_client() {
    let totals = bytes_by_client(LOG).unwrap();
    assert_eq!(format!("{totals:?}"), "{192.0.2.7: 5216, 2001:db8::1: 0}");
}

#[test]
fn names_the_field_that_has_no_value() {
    let error = bytes_by_client(&LOG.replace("192", "392")).unwrap_err();
    assert_eq!(error.kind, LineErrorKind::Value("client"));
}
