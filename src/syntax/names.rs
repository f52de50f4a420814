//! Which names need quotes.

use std::fmt::{self, Write};

use super::pasted;

/// Any text between two of these is a name. Inside, the character is doubled.
pub const QUOTE: char = '`';

#[inline]
pub fn starts_name(c: char) -> bool {
    // Raised letters are alphabetic, but `xⁿ` is no name.
    let raised = matches!(c, 'ª' | 'º' | 'ⁱ' | 'ⁿ' | '\u{2b0}'..='\u{2ff}' | '\u{1d2c}'..='\u{1d61}' | '\u{1d9b}'..='\u{1dbf}');
    let is_full_width = matches!(c, '\u{ff01}'..='\u{ff5e}');
    c == '_' || c.is_alphabetic() && !raised && !is_full_width
}

#[inline]
pub fn continues_name(c: char) -> bool {
    c.is_ascii_digit() || starts_name(c) || matches!(c, '₀'..='₉' | '\u{300}'..='\u{36f}')
}

/// Whether the infix parser reads this text as one name.
pub fn is_plain(name: &str) -> bool {
    name.starts_with(starts_name)
        && name.chars().all(continues_name)
        && pasted::spelled(name) == name
}

/// Whether it reads this text before a bracket as the name of a function.
pub fn is_plain_function(name: &str) -> bool {
    is_plain(name) && !pasted::CONSTRUCTORS.contains(&name)
}

pub fn write(name: &str, quoted: bool, out: &mut impl Write) -> fmt::Result {
    if quoted {
        write!(out, "{QUOTE}{}{QUOTE}", name.replace(QUOTE, "``"))
    } else {
        out.write_str(name)
    }
}

/// The name that `text` starts with in quotes, and its length there; `None` if it is not closed.
pub fn unquote(text: &str) -> Option<(String, usize)> {
    let mut end = 1;
    loop {
        end += text[end..].find(QUOTE)? + 1;
        if !text[end..].starts_with(QUOTE) {
            return Some((text[1..end - 1].replace("``", "`"), end));
        }
        end += 1;
    }
}
