# Rewrites the library's error messages, which count from 0, so that they count from 1.
#
# A message holds only the library's own words and numbers, so the word before a number tells whether it is an index.

const INDEX_NOUNS = "row|column|stage|period|item|component|resource|plan|tier|exception"

"Matches the phrases in which every number is an index."
const INDEX_PHRASE = Regex(join([
    raw"\b(?:arc|vertex) \(-?\d+, -?\d+\)",
    "\\b(?:$(INDEX_NOUNS)|start|break) -?\\d+",
    "\\b(?:$(INDEX_NOUNS))s \\d+ to \\d+",
    "\\bthe (?:$(INDEX_NOUNS)) is -\\d+",
    raw"\bcount from 0",
], "|"))

"Adds 1 to every index in a text of the library, and leaves its counts, quantities and costs as they are."
function counting_from_1(text::String)
    isempty(text) && return text
    return replace(text, INDEX_PHRASE => phrase -> replace(phrase, r"-?\d+" => next_number))
end

next_number(digits::AbstractString) = string(parse(Int128, digits) + 1)

"Copies the text that `getter(handle, arguments...)` points to."
function read_text(getter::F, handle::Any, arguments::Integer...) where {F}
    return GC.@preserve handle unsafe_string(getter(handle, arguments...))
end

"The message of a handle's last error, with its indices counted from 1."
read_message(handle::Any) = counting_from_1(read_text(message_of, handle))
