//! Naming a character in a message, so that one the user cannot see is still identified.

/// `'Z'` for visible ASCII, `'é' (U+00E9)` for a look-alike, `U+200B` for what may be invisible.
pub(crate) fn describe(character: char) -> String {
    let code_point = format!("U+{:04X}", u32::from(character));
    if character.is_ascii_graphic() {
        format!("'{character}'")
    } else if character.is_alphanumeric() {
        format!("'{character}' ({code_point})")
    } else {
        code_point
    }
}

/// As [`describe`], for a byte of unknown encoding.
pub(crate) fn describe_byte(byte: u8) -> String {
    if byte.is_ascii_graphic() { describe(char::from(byte)) } else { format!("byte 0x{byte:02X}") }
}

/// As [`excerpt`], for a name from a file.
pub(crate) fn quoted(name: &[u8]) -> String {
    excerpt(&String::from_utf8_lossy(name))
}

/// The start of `text`, short and harmless enough to quote on a terminal.
pub(crate) fn excerpt(text: &str) -> String {
    const LONGEST: usize = 60;
    let printable = |character: char| if character.is_control() { ' ' } else { character };
    let mut quoted: String = text.trim().chars().take(LONGEST).map(printable).collect();
    if text.trim().chars().nth(LONGEST).is_some() {
        quoted.push('…');
    }
    quoted
}
