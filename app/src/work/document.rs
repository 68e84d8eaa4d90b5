use syntax::{Edition, Options};

/// A program's text, and how to read it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Document {
    pub text: String,
    pub options: Options,
}

impl Document {
    /// Line ends become the editor's, so that both agree on every offset.
    pub fn new(text: &str, options: Options) -> Document {
        Document { text: text.replace("\r\n", "\n").replace('\r', "\n"), options }
    }
}

impl From<Document> for formats::Link {
    fn from(Document { text, options }: Document) -> formats::Link {
        formats::Link { source: text, options, ..formats::Link::default() }
    }
}

/// A document as the browser stores it, for drafts and named programs alike: one line of
/// `piste 1 TIME NOTATION ABSTRACTION PURE EDITION`, and then the text.
#[derive(Clone, Debug, PartialEq)]
pub struct Record {
    /// Milliseconds since 1970.
    pub saved_at: u64,
    pub document: Document,
}

impl Record {
    pub fn now(document: Document) -> Record {
        Record { saved_at: js_sys::Date::now() as u64, document }
    }

    pub fn encode(&self) -> String {
        let Document { text, options: Options { notation, abstraction, pure, edition } } = &self.document;
        format!("piste 1 {} {notation} {abstraction} {pure} {}\n{text}", self.saved_at, edition.number())
    }

    /// Whatever is not understood takes its default, so that the text always comes back.
    pub fn decode(stored: &str) -> Record {
        let (head, text) = stored.split_once('\n').filter(|_| stored.starts_with("piste ")).unwrap_or(("", stored));
        let field = |index| head.split(' ').nth(index).unwrap_or_default();
        let options = Options {
            notation: field(3).parse().unwrap_or_default(),
            abstraction: field(4).parse().unwrap_or_default(),
            pure: field(5) == "true",
            edition: field(6).parse().ok().and_then(Edition::new).unwrap_or_default(),
        };
        Record { saved_at: field(2).parse().unwrap_or(0), document: Document::new(text, options) }
    }
}

#[cfg(test)]
mod tests {
    use syntax::{Abstraction, Notation};

    use super::*;

    #[test]
    fn version_1_reads_and_writes() {
        let stored = "piste 1 1797856496000 piste turner true 1\nswap = λx y. y x\nswap a b";
        let edition = Edition::new(1).unwrap();
        let options = Options { notation: Notation::Piste, abstraction: Abstraction::Turner, pure: true, edition };
        let record =
            Record { saved_at: 1_797_856_496_000, document: Document::new("swap = λx y. y x\r\nswap a b", options) };
        assert_eq!(Record::decode(stored), record);
        assert_eq!(record.encode(), stored);
    }

    #[test]
    fn the_text_of_a_damaged_or_newer_record_comes_back() {
        for stored in ["piste 9 what ever\nS K\nK", "S K\nK"] {
            assert_eq!(Record::decode(stored).document, Document::new("S K\nK", Options::default()));
        }
    }
}
