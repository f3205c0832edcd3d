//! English words whose forms no stemmer can tell for one word. A question asks "did she go", and a note says "went".

/// Each word, and then its forms. Those that are often other words, such as "left" and "saw", are not here.
const FORMS: &str = "begin began begun, break broke broken, bring brought, build built, buy bought, catch caught, \
    choose chose chosen, come came, draw drew drawn, drink drank drunk, drive drove driven, eat ate eaten, \
    fall fell fallen, feed fed, feel felt, fight fought, find found, fly flew flown, forget forgot forgotten, \
    freeze froze frozen, get got gotten, give gave given, go goes went gone, grow grew grown, hear heard, \
    hide hid hidden, hold held, keep kept, know knew known, lose lost, make made, mean meant, meet met, pay paid, \
    ride rode ridden, run ran, say said, see seen, seek sought, sell sold, send sent, sing sang sung, sleep slept, \
    speak spoke spoken, spend spent, stand stood, steal stole stolen, swim swam, take took taken, teach taught, \
    tell told, think thought, throw threw thrown, understand understood, wake woke, wear wore worn, \
    write wrote written, child children, foot feet, man men, mouse mice, tooth teeth, woman women";

static WORDS: std::sync::LazyLock<rustc_hash::FxHashMap<&str, &str>> = std::sync::LazyLock::new(|| {
    let words = FORMS.split(", ").filter_map(|forms| forms.split_once(' '));
    words.flat_map(|(word, forms)| forms.split(' ').map(move |form| (form, word))).collect()
});

/// The word that `form`, in lower case, is an irregular form of; or else itself.
pub(super) fn base_form(form: &str) -> &str {
    WORDS.get(form).copied().unwrap_or(form)
}
