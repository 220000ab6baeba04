//! Thresholds as a TOML file: a `version`, the `cpu`, and a value for any [`Cutoff::key`].
//!
//! Version 2 adds two things. The same key after `avx512.` holds for [`Tier::Wide`] alone, and
//! `costs.scalar`, `costs.avx2` and `costs.avx512` hold the nanoseconds of each [`Cost::key`].

use std::num::IntErrorKind;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::{fs, io};

use ntt::{Cost, Tier};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::{Cutoff, Thresholds};

const VERSION: usize = 2;
/// Stands for `usize::MAX`, which depends on the target and may not fit a TOML integer.
const NEVER: &str = "never";

/// What a key of a profile stands for.
#[derive(Clone, Copy)]
enum Slot {
    /// For every back end, or for [`Tier::Wide`].
    Cutoff(Cutoff, Option<Tier>),
    Cost(Cost, Tier),
}

impl Slot {
    /// With their keys. A cut-off for every back end comes before that for one.
    fn all() -> Vec<(String, Self)> {
        let mut all = Vec::new();
        for (prefix, tier) in [("", None), ("avx512.", Some(Tier::Wide))] {
            all.extend(
                Cutoff::ALL.iter().map(|&cutoff| {
                    (format!("{prefix}{}", cutoff.key()), Self::Cutoff(cutoff, tier))
                }),
            );
        }
        for (name, tier) in
            [("scalar", Tier::Scalar), ("avx2", Tier::Narrow), ("avx512", Tier::Wide)]
        {
            all.extend(
                Cost::ALL
                    .iter()
                    .map(|&cost| (format!("costs.{name}.{}", cost.key()), Self::Cost(cost, tier))),
            );
        }
        all
    }
}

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
        let (slots, mut found) = (Slot::all(), Vec::<(usize, _)>::new());
        source.read_section("", &root, &slots, &mut found)?;
        // A cut-off for every back end must not undo the same for one.
        found.sort_by_key(|&(slot, _)| matches!(slots[slot].1, Slot::Cutoff(_, Some(_))));
        let mut thresholds = Self::DEFAULT;
        for (slot, value) in found {
            source.read_value(&slots[slot], value, &mut thresholds)?;
        }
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
            "# Multiplication thresholds. Each is a size or \"{NEVER}\", and each cost is in \
             nanoseconds.\n# A missing key takes its default.\nversion = {VERSION}\ncpu = {}\n",
            quoted(cpu)
        );
        let mut lines = Vec::<((bool, bool), String, String)>::new();
        for (key, slot) in Slot::all() {
            let size =
                |size: usize| if size == usize::MAX { quoted(NEVER) } else { size.to_string() };
            let (comment, value) = match slot {
                Slot::Cutoff(cutoff, None) => {
                    (format!("# {}\n", cutoff.description()), size(self[cutoff]))
                }
                Slot::Cutoff(cutoff, Some(tier)) if self.get_for(cutoff, tier) == self[cutoff] => {
                    continue;
                }
                Slot::Cutoff(cutoff, Some(tier)) => {
                    (String::new(), size(self.get_for(cutoff, tier)))
                }
                Slot::Cost(cost, tier) => (String::new(), format!("{:?}", self.costs(tier)[cost])),
            };
            let (section, name) = key.rsplit_once('.').unwrap_or(("", &key));
            let rank = (section.starts_with("costs."), section.contains('.'));
            lines.push((rank, section.to_owned(), format!("{comment}{name} = {value}\n")));
        }
        lines.sort_by(|a, b| (a.0, &a.1).cmp(&(b.0, &b.1)));
        for section in lines.chunk_by(|a, b| a.1 == b.1) {
            text += &format!("\n[{}]\n", section[0].1);
            text.extend(section.iter().map(|(_, _, line)| line.as_str()));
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

    fn read_value(
        self,
        (key, slot): &(String, Slot),
        value: &Spanned<DeValue<'_>>,
        thresholds: &mut Thresholds,
    ) -> Result<(), ProfileError> {
        match *slot {
            Slot::Cutoff(cutoff, tier) => {
                let never = (value.get_ref().as_str() == Some(NEVER)).then_some(usize::MAX);
                let bad = || self.bad_value(key, "a whole number from 0, or \"never\"", value);
                let size = never.or(size(value.get_ref())).ok_or_else(bad)?;
                match tier {
                    Some(tier) => thresholds.set_for(cutoff, tier, size),
                    None => thresholds[cutoff] = size,
                }
            }
            Slot::Cost(cost, tier) => {
                let fraction =
                    value.get_ref().as_float().and_then(|number| number.as_str().parse().ok());
                let time = fraction.or(size(value.get_ref()).map(|whole| whole as f64));
                let costs = time.and_then(|time| thresholds.costs(tier).with(cost, time));
                let bad = || self.bad_value(key, "a number of nanoseconds from 1e-6 to 1e9", value);
                thresholds.set_costs(tier, costs.ok_or_else(bad)?);
            }
        }
        Ok(())
    }

    /// Finds the slots of a table whose keys start with `prefix`, which is empty or ends with a dot.
    fn read_section<'t, 'v>(
        self,
        prefix: &str,
        table: &'t DeTable<'v>,
        slots: &[(String, Slot)],
        found: &mut Vec<(usize, &'t Spanned<DeValue<'v>>)>,
    ) -> Result<(), ProfileError> {
        let mut entries: Vec<_> = table.iter().collect();
        entries.sort_by_key(|(name, _)| name.span().start);
        for (name, value) in entries {
            let (line, name) = (self.line(name.span()), name.get_ref());
            // A dot inside quotes opens no section.
            let key = prefix.to_owned()
                + &if name.contains('.') { quoted(name) } else { name.to_string() };
            if let Some(slot) = slots.iter().position(|(known, _)| *known == key) {
                found.push((slot, value));
                continue;
            }
            let prefix = format!("{key}.");
            let known = slots.iter().any(|(known, _)| known.starts_with(&prefix));
            match (value.get_ref().as_table(), known) {
                (Some(table), true) => self.read_section(&prefix, table, slots, found)?,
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
