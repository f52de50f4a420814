//! The one place that reads files and standard input, and decodes them.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

use encoding_rs_io::DecodeReaderBytesBuilder;
use ringfold::Rules;
use ringfold::request::{Failure, Op, Request, RuleFile};

/// The most bytes in a line of a batch, or in any other file. The default budget reads a quarter.
const MOST_BYTES: usize = 1 << 30;

/// A text, read a line at a time. It is UTF-16 if it starts with that byte-order mark or with an
/// ASCII character in two bytes. Otherwise a line that is not UTF-8 is Windows-1252.
pub struct Lines {
    name: String,
    reader: Box<dyn BufRead + Send>,
}

impl Lines {
    /// Opens a file, or standard input for `-`.
    pub fn open(path: &Path) -> Result<Self, Failure> {
        if path == Path::new("-") {
            return Self::new("standard input".into(), Box::new(io::stdin()));
        }
        let name = path.display().to_string();
        let file = File::open(path).map_err(|error| Failure::io(&name, &error))?;
        Self::new(name, Box::new(file))
    }

    pub fn new(name: String, mut source: Box<dyn Read + Send>) -> Result<Self, Failure> {
        let mut start = Vec::new();
        source
            .by_ref()
            .take(2)
            .read_to_end(&mut start)
            .map_err(|error| Failure::io(&name, &error))?;
        let encoding = match start[..] {
            [1..128, 0] => Some(encoding_rs::UTF_16LE),
            [0, 1..128] => Some(encoding_rs::UTF_16BE),
            _ => None,
        };
        let decoded = DecodeReaderBytesBuilder::new()
            .encoding(encoding)
            .utf8_passthru(true)
            .strip_bom(true)
            .build(io::Cursor::new(start).chain(source));
        Ok(Self { name, reader: Box::new(BufReader::with_capacity(1 << 16, decoded)) })
    }

    /// The lines that are not blank. A lone carriage return ends one too.
    pub fn requests(mut self) -> impl Iterator<Item = Result<String, Failure>> {
        let parts = |line: Result<String, Failure>| match line {
            Ok(line) if line.trim_end().contains('\r') => {
                line.split('\r').map(|part| Ok(part.into())).collect()
            }
            line => vec![line],
        };
        std::iter::from_fn(move || self.next(MOST_BYTES).transpose())
            .flat_map(parts)
            .filter(|line| !line.as_ref().is_ok_and(|line| line.trim().is_empty()))
    }

    /// The next line, with its ending.
    fn next(&mut self, most_bytes: usize) -> Result<Option<String>, Failure> {
        let mut bytes = Vec::new();
        let read = self.reader.by_ref().take(most_bytes as u64 + 1).read_until(b'\n', &mut bytes);
        if read.map_err(|error| Failure::io(&self.name, &error))? > most_bytes {
            let cause = "has more than 1 GiB in one text; this limit is fixed";
            return Err(Failure::new("limit", format!("{} {cause}", self.name)));
        }
        let legacy = |bytes: &[u8]| {
            encoding_rs::WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned()
        };
        let line = String::from_utf8(bytes).unwrap_or_else(|error| legacy(error.as_bytes()));
        Ok((!line.is_empty()).then_some(line))
    }

    fn rest(mut self) -> Result<String, Failure> {
        let mut text = String::new();
        while let Some(line) = self.next(MOST_BYTES.saturating_sub(text.len()))? {
            if line.contains('\0') {
                let cause = "has zero bytes: it is not text, or is UTF-16 with no byte-order mark";
                return Err(Failure::new("io", format!("{} {cause}", self.name)));
            }
            text = if text.is_empty() { line } else { text + &line };
        }
        Ok(text)
    }
}

/// Reads what a command line names: `@path` and `-` among the arguments, rule files and proofs.
pub fn resolve(request: &mut Request) -> Result<(), Failure> {
    if request.args.iter().filter(|arg| *arg == "-").count() > 1 {
        return Err(Failure::usage("only one argument can come from standard input"));
    }
    if matches!(request.op, Op::Check | Op::Verify) {
        if request.op == Op::Verify && request.args.len() != 1 {
            return Err(Failure::usage("verify takes one file, as `--explain --json` writes it"));
        }
        for arg in std::mem::take(&mut request.args) {
            let lines = Lines::open(Path::new(arg.strip_prefix('@').unwrap_or(&arg)))?;
            let (path, text) = (lines.name.clone(), lines.rest()?);
            if request.op == Op::Check {
                request.rule_files.push(RuleFile { path, text });
            } else {
                request.read_proof(&text).map_err(|cause| {
                    Failure::usage(format!("{path} is no proof: {}", cause.message()))
                })?;
            }
        }
    }
    for arg in &mut request.args {
        let path = if arg == "-" { Some("-") } else { arg.strip_prefix('@') };
        let lines = path.map(|path| Lines::open(Path::new(path))).transpose()?;
        request.origins.push(lines.as_ref().map(|lines| lines.name.clone()));
        if let Some(lines) = lines {
            *arg = lines.rest()?;
        }
    }
    if let Some(names) = &mut request.rules {
        names.retain(|name| !name.is_empty());
        // A bare word that names no file is left to fail as the name of a pack.
        let is_file = |name: &mut String| {
            Rules::pack(name).is_err()
                && (name.contains(['/', '\\', '.']) || Path::new(name).exists())
        };
        for path in names.extract_if(.., is_file) {
            request
                .rule_files
                .push(RuleFile { text: Lines::open(Path::new(&path))?.rest()?, path });
        }
    }
    Ok(())
}
