//! SLIP framing in both directions, through buffers of any size. The spec proves that decoding undoes encoding.

automata_macros::automata! {
    include "specs/slip.fsm";
}

fn encode(packet: &[u8], chunk: usize, buffer: &mut [u8]) -> Vec<u8> {
    let (mut encoder, mut frame) = (SlipEncoder::new(), Vec::new());
    for mut rest in packet.chunks(chunk) {
        while !rest.is_empty() {
            let (read, written) = encoder.transduce_into(rest, buffer);
            frame.extend_from_slice(&buffer[..written]);
            rest = &rest[read..];
        }
    }
    frame.extend(encoder.finish());
    frame
}

/// The packet, unless the frame has a bad escape or no end.
fn decode(frame: &[u8], chunk: usize, buffer: &mut [u8]) -> Option<Vec<u8>> {
    let (mut decoder, mut packet) = (SlipDecoder::new(), Vec::new());
    for mut rest in frame.chunks(chunk) {
        while !rest.is_empty() {
            let (read, written) = decoder.transduce_into(rest, buffer).ok()?;
            packet.extend_from_slice(&buffer[..written]);
            rest = &rest[read..];
        }
    }
    (decoder.state() == SlipDecoderState::Ended).then_some(packet)
}

fn main() {
    let frame = encode(b"a\xC0b\xDB", 3, &mut [0; 2]);
    println!("frame  {frame:02X?}\npacket {:02X?}", decode(&frame, 3, &mut [0; 2]));
}

#[test]
fn escapes_and_ends_the_frame() {
    assert_eq!(encode(b"a\xC0b\xDB", 9, &mut [0; 9]), b"a\xDB\xDCb\xDB\xDD\xC0");
    assert_eq!(decode(b"a\xDBx\xC0", 9, &mut [0; 9]), None);
}

#[test]
fn round_trips_at_every_chunk_and_buffer_size() {
    let packet =
        [b"\xC0\xDB\xDB\xC0".as_slice(), &[b'x'; 70], b"\xDB\xDC\xDD", &[0xFF; 33], b"\xC0"]
            .concat();
    let whole = encode(&packet, packet.len(), &mut [0; 256]);
    for chunk in 1..=whole.len() {
        for size in 1..=whole.len() {
            assert_eq!(encode(&packet, chunk, &mut vec![0; size]), whole);
            assert_eq!(decode(&whole, chunk, &mut vec![0; size]).as_ref(), Some(&packet));
        }
    }
}
