//! What the readers' refusals are made of.

use crate::error::InputError;

/// What was read, or why it is refused.
pub(super) type Read<T> = Result<T, Box<InputError>>;

/// The candidates that `word` could be a slip for, the likeliest first.
pub(super) fn near_misses<'a>(
    word: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Vec<&'a str> {
    let word: String = word.chars().take(64).collect::<String>().to_lowercase();
    let likeness = |candidate: &str| {
        let candidate = candidate.to_lowercase();
        let contained = word.len() > 2 && (candidate.contains(&word) || word.contains(&candidate));
        strsim::normalized_damerau_levenshtein(&word, &candidate)
            + if contained { 0.3 } else { 0.0 }
    };
    let mut scored: Vec<_> = candidates.into_iter().map(|c| (likeness(c), c)).collect();
    scored.retain(|(score, _)| *score >= 0.5);
    scored.sort_by(|a, b| b.0.total_cmp(&a.0));
    scored.into_iter().map(|(_, candidate)| candidate).collect()
}

/// "did you mean ...?" if there is a near miss, and in any case the choices.
pub(crate) fn choose_from(word: &str, choices: &[&str]) -> String {
    let guess = near_misses(word, choices.iter().copied())
        .first()
        .map(|near| format!("did you mean `{near}`? "));
    format!("{}The choices here are: {}", guess.unwrap_or_default(), choices.join(", "))
}

/// A user's text as it may appear in a message: short, and without control characters.
pub(crate) fn quoted(text: &str) -> String {
    let shown: String = text.chars().take(60).filter(|c| !c.is_control()).collect();
    format!("`{shown}`")
}
