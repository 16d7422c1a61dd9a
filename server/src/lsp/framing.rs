//! Bytes to JSON-RPC messages. Whatever arrives, the next message can still be read.

use std::io::{self, BufRead, Read};

use serde_json::Value;
use tower_lsp::jsonrpc::{Error, ErrorCode, Id, Request, Response};

/// Room for the largest file that we analyse, with every character escaped.
const MAX_BODY_BYTES: u64 = 128 << 20;
const MAX_HEADER_LINE_BYTES: u64 = 64 << 10;

pub(super) enum Incoming {
    Request(Request),
    Response(Response),
    /// No message could be made of it. This is the answer to send.
    Unreadable(Response),
}

/// The next message, or an error at the end of the input.
pub(super) fn read(input: &mut impl BufRead) -> io::Result<Incoming> {
    let Some(length) = read_headers(input)? else {
        return Ok(refuse(Id::Null, ErrorCode::ParseError, "no valid Content-Length header"));
    };
    let mut rest = input.take(length);
    if length > MAX_BODY_BYTES {
        io::copy(&mut rest, &mut io::sink())?;
        let cause = format!("a message of {length} bytes is over the limit of {MAX_BODY_BYTES}");
        return Ok(refuse(Id::Null, ErrorCode::InvalidRequest, cause));
    }
    let mut body = Vec::new();
    if (rest.read_to_end(&mut body)? as u64) < length {
        return Err(io::ErrorKind::UnexpectedEof.into());
    }
    // Bad characters are replaced, since dropping the edit would leave our text unlike the editor's.
    let json = serde_json::from_slice(&body).or_else(|_| {
        replace_invalid_utf8(&mut body);
        replace_lone_surrogates(&mut body);
        serde_json::from_slice(&body)
    });
    Ok(match json {
        Ok(json) => message(json),
        Err(error) => refuse(Id::Null, ErrorCode::ParseError, format!("bad JSON: {error}")),
    })
}

fn read_headers(input: &mut impl BufRead) -> io::Result<Option<u64>> {
    let mut length = None;
    let mut any_header = false;
    loop {
        let mut line = Vec::new();
        if input.take(MAX_HEADER_LINE_BYTES).read_until(b'\n', &mut line)? == 0 {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        if line.trim().is_empty() {
            if any_header {
                return Ok(length);
            }
            continue;
        }
        any_header = true;
        // The tail of a body whose length was wrong may stand before the name.
        if let Some((_, value)) = line.rsplit_once("content-length:") {
            length = value.trim().parse().ok();
        }
    }
}

fn message(mut json: Value) -> Incoming {
    let id = json.get("id").and_then(|id| serde_json::from_value(id.clone()).ok());
    let message = match json.as_object_mut() {
        Some(fields) if fields.contains_key("method") => {
            // tower-lsp refuses any `params` on a method that takes none.
            if fields["method"] == "shutdown" || fields.get("params") == Some(&Value::Null) {
                fields.remove("params");
            }
            serde_json::from_value(json).map(Incoming::Request)
        }
        Some(fields) if id.is_some() => {
            // Some clients leave a null result out.
            if !fields.contains_key("error") {
                fields.entry("result").or_insert(Value::Null);
            }
            serde_json::from_value(json).map(Incoming::Response)
        }
        _ => return refuse(Id::Null, ErrorCode::InvalidRequest, "neither request nor response"),
    };
    message.unwrap_or_else(|error| {
        refuse(id.unwrap_or(Id::Null), ErrorCode::InvalidRequest, format!("bad message: {error}"))
    })
}

fn refuse(id: Id, code: ErrorCode, cause: impl Into<String>) -> Incoming {
    let error = Error { code, message: cause.into().into(), data: None };
    Incoming::Unreadable(Response::from_error(id, error))
}

/// One `?` for each bad byte, so that the positions after it stay right.
fn replace_invalid_utf8(mut body: &mut [u8]) {
    while let Err(error) = std::str::from_utf8(body) {
        body = &mut body[error.valid_up_to()..];
        body[0] = b'?';
    }
}

/// U+FFFD is as long as half a pair, in UTF-16 and in UTF-8.
fn replace_lone_surrogates(body: &mut [u8]) {
    let unit = |body: &[u8], at: usize| {
        let digits = body.get(at..at + 6)?.strip_prefix(b"\\u")?;
        u16::from_str_radix(std::str::from_utf8(digits).ok()?, 16).ok()
    };
    let mut at = 0;
    while at < body.len() {
        at += match (unit(body, at), unit(body, at + 6)) {
            (Some(0xD800..=0xDBFF), Some(0xDC00..=0xDFFF)) => 12,
            (Some(0xD800..=0xDFFF), _) => {
                body[at..at + 6].copy_from_slice(b"\\uFFFD");
                6
            }
            _ if body[at] == b'\\' => 2,
            _ => 1,
        };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_lone_surrogates_are_replaced() {
        let mut body = br#"\ud83d\ude00 \ud83d \\ud83d \ude00\ud83d"#.to_vec();
        replace_lone_surrogates(&mut body);
        assert_eq!(body, br#"\ud83d\ude00 \uFFFD \\ud83d \uFFFD\uFFFD"#);
    }

    #[test]
    fn a_message_over_the_limit_is_skipped() {
        let header = format!("Content-Length: {}\r\n\r\n", MAX_BODY_BYTES + 1);
        let next = "Content-Length: 33\r\n\r\n{\"jsonrpc\":\"2.0\",\"method\":\"exit\"}";
        let body = io::repeat(b' ').take(MAX_BODY_BYTES + 1);
        let mut input = io::BufReader::new(header.as_bytes().chain(body).chain(next.as_bytes()));
        assert!(matches!(read(&mut input), Ok(Incoming::Unreadable(_))));
        assert!(matches!(read(&mut input), Ok(Incoming::Request(exit)) if exit.method() == "exit"));
    }
}
