//! Turns the lines of a web server's access log, on stdin, into lines of JSON.

use std::fmt::Write;

automata_macros::automata! {
    /// The Common Log Format. A request without a body has `-` for its size.
    #[captures]
    dfa Entry = r#"(?x)
        (?<host>\S+) \x20 \S+ \x20 (?: - | (?<user>\S+) ) \x20 \[ (?<time>[^\]]+) \] \x20
        " (?<method>[A-Z]+) \x20 (?<path>\S+) \x20 HTTP/[0-9.]+ " \x20
        (?<status>[1-5][0-9]{2}) \x20 (?: - | (?<size>0|[1-9][0-9]*) )"#;
}

fn quoted(text: &str) -> String {
    let mut json = String::from('"');
    for character in text.chars() {
        match character {
            '"' | '\\' => json.extend(['\\', character]),
            ..' ' => _ = write!(json, "\\u{:04x}", u32::from(character)),
            _ => json.push(character),
        }
    }
    json + "\""
}

fn to_json(line: &str) -> Option<String> {
    let EntryCaptures { host, user, time, method, path, status, size, .. } =
        Entry.captures(line)?;
    let [host, time, method, path] = [host, time, method, path].map(quoted);
    let user = user.map_or("null".into(), quoted);
    let size = size.unwrap_or("null");
    Some(format!(
        r#"{{"host":{host},"user":{user},"time":{time},"method":{method},"path":{path},"status":{status},"size":{size}}}"#
    ))
}

fn main() -> std::io::Result<()> {
    for (index, line) in std::io::stdin().lines().enumerate() {
        match to_json(&line?) {
            Some(json) => println!("{json}"),
            None => eprintln!("line {} is not in the Common Log Format", index + 1),
        }
    }
    Ok(())
}

#[test]
fn absent_fields_are_null_and_text_is_escaped() {
    let line = r#"10.0.0.7 - - [20/Dec/2026:09:15:02 +0000] "GET /a\b HTTP/1.1" 304 -"#;
    let json = r#"{"host":"10.0.0.7","user":null,"time":"20/Dec/2026:09:15:02 +0000","method":"GET","path":"/a\\b","status":304,"size":null}"#;
    assert_eq!(to_json(line).as_deref(), Some(json));
    assert_eq!(to_json(&line[1..30]), None);
}
