#ifndef LEXIVOX_GRAPH_FST_LABELS_H_
#define LEXIVOX_GRAPH_FST_LABELS_H_

#include <cstdint>
#include <limits>
#include <string_view>

namespace lexivox {

// Indexes a vocabulary, whose entry 0 is kEpsilonWord.
using WordId = uint32_t;
// What an arc reads or writes: a word, or in a decoding graph a pronunciation.
using Label = uint32_t;
inline constexpr Label kNoLabel = 0;

inline constexpr const char* kEpsilonWord = "<eps>";
inline constexpr const char* kSentenceStart = "<s>";
inline constexpr const char* kSentenceEnd = "</s>";
inline constexpr const char* kUnknownWord = "<unk>";
// The same as Vosk writes it.
inline constexpr std::string_view kVosksUnknownWord = "[unk]";
// In a grammar, free speech.
inline constexpr const char* kAnyWord = "<ANY>";
// Any word that a CTC model's labels spell. Results show its spelling.
inline constexpr const char* kSpelledWord = "<spelled>";

// Costs are negative natural logarithms.
inline constexpr float kInfiniteCost = std::numeric_limits<float>::infinity();
inline constexpr double kLogOf10 = 2.302585092994046;

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_FST_LABELS_H_
