//! Thresholds as a TOML file: a `version`, the `cpu`, and a value for any [`Cutoff::key`].

use std::num::IntErrorKind;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::{fs, io};

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::{Cutoff, Thresholds};

const VERSION: usize = 1;
/// Stands for `usize::MAX`, which depends on the target and may not fit a TOML integer.
const NEVER: &str = "never";

/// Why a profile was refused. Lines count from 1.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ProfileError {
    /// The file could not be read.
    #[error("cannot read {}: {cause}", path.display())]
    Unreadable {
        /// The file.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
    /// The profile holds NUL characters, as UTF-32 and unmarked UTF-16 do.
    #[error("the profile is neither UTF-8 nor UTF-16 with a byte-order mark; save it as UTF-8")]
    Encoding,
    /// The text is not TOML.
    #[error("line {line}: `{text}` is not valid TOML: {message}")]
    Syntax {
        /// Where the parser stopped.
        line: usize,
        /// The start of that line.
        text: String,
        /// What the parser said.
        message: String,
    },
    /// The profile is in a later format.
    #[error("line {line}: version {version} is newer than {VERSION}, which this library reads")]
    NewerVersion {
        /// The line of the version.
        line: usize,
        /// The profile's version.
        version: usize,
    },
    /// No cut-off belongs to this section.
    #[error("line {line}: unknown section `{section}`")]
    UnknownSection {
        /// The line of the section.
        line: usize,
        /// Its name.
        section: String,
    },
    /// No cut-off has this key.
    #[error("line {line}: unknown key `{key}`")]
    UnknownKey {
        /// The line of the key.
        line: usize,
        /// The key, with its section.
        key: String,
    },
    /// A value has the wrong type or range.
    #[error("line {line}: `{key}` must be {expected}, not `{found}`")]
    BadValue {
        /// The line of the value.
        line: usize,
        /// The key, with its section.
        key: String,
        /// What the key takes.
        expected: &'static str,
        /// The start of the value, as written.
        found: String,
    },
}

impl Thresholds {
    /// The thresholds in a profile's text, such as `include_str!` gives.
    ///
    /// A missing key takes its default. The value `"never"`, or a number too large for `usize`, is
    /// `usize::MAX`. A byte-order mark and CRLF line ends are fine.
    ///
    /// ```
    /// use polymul::{Cutoff, Thresholds};
    /// let thresholds = Thresholds::from_profile("version = 1\n[integer]\nmul_karatsuba = 40")?;
    /// assert_eq!(thresholds[Cutoff::MulKaratsuba], 40);
    ///
    /// let error = Thresholds::from_profile("[integer]\nkaratsbua = 40").unwrap_err();
    /// assert_eq!(error.to_string(), "line 2: unknown key `integer.karatsbua`");
    /// # Ok::<(), polymul::ProfileError>(())
    /// ```
    pub fn from_profile(text: &str) -> Result<Self, ProfileError> {
        if text.contains('\0') {
            return Err(ProfileError::Encoding);
        }
        let source = Source(text.trim_start_matches('\u{feff}'));
        let mut root = DeTable::parse(source.0).map_err(|e| source.syntax(&e))?.into_inner();
        // The version comes first, since it explains any key that is not known yet.
        if let Some(value) = root.remove("version") {
            source.check_version(&value)?;
        }
        if let Some(cpu) = root.remove("cpu").filter(|cpu| !cpu.get_ref().is_str()) {
            return Err(source.bad_value("cpu", "a string", &cpu));
        }
        let mut thresholds = Self::DEFAULT;
        source.read_section("", &root, &mut thresholds)?;
        Ok(thresholds)
    }

    /// The thresholds in a profile file, in UTF-8, or in UTF-16 with a byte-order mark; see
    /// [`Thresholds::from_profile`].
    ///
    /// ```
    /// use polymul::{ProfileError, Thresholds};
    /// let thresholds = match Thresholds::load("thresholds.toml") {
    ///     Err(ProfileError::Unreadable { .. }) => Thresholds::default(),
    ///     loaded => loaded?,
    /// };
    /// # Ok::<(), ProfileError>(())
    /// ```
    pub fn load(path: impl AsRef<Path>) -> Result<Self, ProfileError> {
        let path = path.as_ref();
        let unreadable = |cause| ProfileError::Unreadable { path: path.into(), cause };
        Self::from_profile(&decode(&fs::read(path).map_err(unreadable)?))
    }

    /// A commented profile of these thresholds, which records the `cpu` that they were fitted on.
    ///
    /// ```
    /// use polymul::Thresholds;
    /// let text = Thresholds::default().to_profile("AMD EPYC");
    /// assert_eq!(Thresholds::from_profile(&text)?, Thresholds::default());
    /// # Ok::<(), polymul::ProfileError>(())
    /// ```
    pub fn to_profile(&self, cpu: &str) -> String {
        let mut text = format!(
            "# Multiplication thresholds. Each is a size or \"{NEVER}\"; a missing key takes its \
             default.\nversion = {VERSION}\ncpu = {}\n",
            quoted(cpu)
        );
        let split = |cutoff: Cutoff| cutoff.key().rsplit_once('.').unwrap_or(("", cutoff.key()));
        let mut cutoffs = Cutoff::ALL.to_vec();
        cutoffs.sort_by_key(|&cutoff| split(cutoff).0);
        let mut open = "";
        for cutoff in cutoffs {
            let (section, name) = split(cutoff);
            if section != open {
                text += &format!("\n[{section}]\n");
                open = section;
            }
            let value = match self[cutoff] {
                usize::MAX => quoted(NEVER),
                value => value.to_string(),
            };
            text += &format!("# {}\n{name} = {value}\n", cutoff.description());
        }
        text
    }
}

/// Keys and cut-offs are ASCII, so a character lost here is either harmless or reported by the parser.
fn decode(bytes: &[u8]) -> String {
    let (unit, bytes): (fn([u8; 2]) -> u16, _) = match bytes {
        [0xff, 0xfe, rest @ ..] => (u16::from_le_bytes, rest),
        [0xfe, 0xff, rest @ ..] => (u16::from_be_bytes, rest),
        _ => return String::from_utf8_lossy(bytes).into_owned(),
    };
    let units = bytes.chunks(2).map(|pair| pair.try_into().map_or(0xfffd, unit));
    String::from_utf16_lossy(&units.collect::<Vec<_>>())
}

/// A TOML basic string.
fn quoted(text: &str) -> String {
    let escape = |c: char| match c {
        '"' | '\\' => format!("\\{c}"),
        _ if c.is_control() => format!("\\u{:04X}", u32::from(c)),
        _ => c.to_string(),
    };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}

/// An integer that is not negative, saturated.
fn size(value: &DeValue<'_>) -> Option<usize> {
    let integer = value.as_integer()?;
    match usize::from_str_radix(integer.as_str(), integer.radix()) {
        Ok(size) => Some(size),
        Err(error) => (*error.kind() == IntErrorKind::PosOverflow).then_some(usize::MAX),
    }
}

/// The text of a profile, which turns the parser's offsets into lines.
#[derive(Clone, Copy)]
struct Source<'a>(&'a str);

impl Source<'_> {
    fn check_version(self, value: &Spanned<DeValue<'_>>) -> Result<(), ProfileError> {
        match size(value.get_ref()) {
            None | Some(0) => Err(self.bad_value("version", "a whole number from 1", value)),
            Some(..=VERSION) => Ok(()),
            Some(version) => {
                Err(ProfileError::NewerVersion { line: self.line(value.span()), version })
            }
        }
    }

    /// Reads a table whose keys start with `prefix`, which is empty or ends with a dot.
    fn read_section(
        self,
        prefix: &str,
        table: &DeTable<'_>,
        thresholds: &mut Thresholds,
    ) -> Result<(), ProfileError> {
        let mut entries: Vec<_> = table.iter().collect();
        entries.sort_by_key(|(name, _)| name.span().start);
        for (name, value) in entries {
            let (line, name) = (self.line(name.span()), name.get_ref());
            // A dot inside quotes opens no section.
            let key = prefix.to_owned()
                + &if name.contains('.') { quoted(name) } else { name.to_string() };
            if let Some(&cutoff) = Cutoff::ALL.iter().find(|cutoff| cutoff.key() == key) {
                let never = (value.get_ref().as_str() == Some(NEVER)).then_some(usize::MAX);
                let bad = || self.bad_value(&key, "a whole number from 0, or \"never\"", value);
                thresholds[cutoff] = never.or(size(value.get_ref())).ok_or_else(bad)?;
                continue;
            }
            let prefix = format!("{key}.");
            let known = Cutoff::ALL.iter().any(|cutoff| cutoff.key().starts_with(&prefix));
            match (value.get_ref().as_table(), known) {
                (Some(table), true) => self.read_section(&prefix, table, thresholds)?,
                (Some(_), false) => {
                    return Err(ProfileError::UnknownSection { line, section: key });
                }
                (None, true) => return Err(self.bad_value(&key, "a section", value)),
                (None, false) => return Err(ProfileError::UnknownKey { line, key }),
            }
        }
        Ok(())
    }

    fn line(self, span: Range<usize>) -> usize {
        1 + self.0.bytes().take(span.start).filter(|&byte| byte == b'\n').count()
    }

    fn syntax(self, error: &toml::de::Error) -> ProfileError {
        let line = self.line(error.span().unwrap_or_default());
        let text = excerpt(self.0.lines().nth(line - 1));
        ProfileError::Syntax { line, text, message: error.message().to_owned() }
    }

    fn bad_value(
        self,
        key: &str,
        expected: &'static str,
        value: &Spanned<DeValue<'_>>,
    ) -> ProfileError {
        let (line, found) = (self.line(value.span()), excerpt(self.0.get(value.span())));
        ProfileError::BadValue { line, key: key.to_owned(), expected, found }
    }
}

/// As much of `text` as suits a one-line message.
fn excerpt(text: Option<&str>) -> String {
    let chars = text.unwrap_or_default().trim().chars();
    chars.take_while(|&c| c == '\t' || !c.is_control()).take(60).collect()
}
