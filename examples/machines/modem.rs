//! Waits for an AT modem's answer on any `embedded-io` port, while unsolicited lines and data arrive.

use embedded_io::BufRead;

automata_macros::automata! {
    include "specs/modem.fsm";
}

/// What ends the wait for a command's answer.
#[derive(Debug, PartialEq)]
enum Answer {
    Done,
    Failed(u16),
    Prompt,
    PortClosed,
}

/// Reads up to a command's answer, and hands on all that comes before it.
///
/// The receiver takes no byte past a message, so what follows the answer stays in the port.
fn wait_for_answer<Port: BufRead>(
    port: &mut Port,
    receiver: &mut ReplyReceiver,
    mut handle: impl FnMut(Reply<'_>),
) -> Result<Answer, Port::Error> {
    loop {
        let offered = port.fill_buf()?;
        let mut bytes = offered;
        let answer = match receiver.receive(&mut bytes) {
            Some(Ok(Reply::Done)) => Some(Answer::Done),
            Some(Ok(Reply::Failed { code })) => Some(Answer::Failed(code)),
            Some(Ok(Reply::Prompt)) => Some(Answer::Prompt),
            Some(Ok(other)) => {
                handle(other);
                None
            }
            None if offered.is_empty() => Some(Answer::PortClosed),
            // An echo, noise, or the first part of a message.
            Some(Err(_)) | None => None,
        };
        let taken = offered.len() - bytes.len();
        port.consume(taken);
        if let Some(answer) = answer {
            return Ok(answer);
        }
    }
}

const EXCHANGE: &[u8] = b"AT+CSQ\r\r\n+CREG: 5,\"0A1F\"\r\n\r\n+CSQ: 21,99\r\n\r\nOK\r\n\
    AT+CIPSEND=2\r\r\n> \r\n+IPD,4:OK\r\n\r\n+CME ERROR: 30\r\n";

fn transcript(mut port: &[u8]) -> Vec<String> {
    let mut receiver = Reply::receiver();
    let mut lines = Vec::new();
    loop {
        let note = |reply: Reply<'_>| lines.push(format!("{reply:?}"));
        match wait_for_answer(&mut port, &mut receiver, note) {
            Ok(Answer::PortClosed) => return lines,
            Ok(answer) => lines.push(format!("answer: {answer:?}")),
        }
    }
}

fn main() {
    println!("{}", transcript(EXCHANGE).join("\n"));
}

#[test]
fn tells_answers_from_unsolicited_lines_and_from_data() {
    let expected = [
        "Registration { status: 5, area: Some(2591) }",
        "Signal { level: 21, errors: 99 }",
        "answer: Done",
        "answer: Prompt",
        "Data { length: 4, body: [79, 75, 13, 10] }",
        "answer: Failed(30)",
    ];
    assert_eq!(transcript(EXCHANGE), expected);
}

#[test]
fn a_prompt_needs_no_byte_after_it() {
    assert_eq!(Reply::receiver().receive(&mut &b"\r\n> "[..]), Some(Ok(Reply::Prompt)));
}
