use std::fmt::Display;

/// A whole number with its thousands parted, as `1,234,567`. A lower bound reads `≥ 1,234,567`.
pub fn grouped(number: impl Display) -> String {
    let number = number.to_string();
    let (mut text, digits) = match number.strip_prefix(">=") {
        Some(digits) => (String::from("≥ "), digits),
        None => (String::new(), number.as_str()),
    };
    for (at, digit) in digits.chars().enumerate() {
        if at > 0 && (digits.len() - at).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// A number with its noun, as `1 leaf` or `1,024 leaves`.
pub fn counted(number: impl Display, one: &str, many: &str) -> String {
    let number = grouped(number);
    format!("{number} {}", if number == "1" { one } else { many })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn thousands_are_parted() {
        assert_eq!([0, 999, 1000, 1234567].map(grouped), ["0", "999", "1,000", "1,234,567"]);
        assert_eq!(grouped(">=18446"), "≥ 18,446");
        assert_eq!([1, 1024].map(|n| counted(n, "leaf", "leaves")), ["1 leaf", "1,024 leaves"]);
    }
}
