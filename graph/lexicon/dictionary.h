#ifndef LEXIVOX_GRAPH_LEXICON_DICTIONARY_H_
#define LEXIVOX_GRAPH_LEXICON_DICTIONARY_H_

#include <array>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "acoustic/context_tying.h"
#include "base/text_reader.h"
#include "graph/fst/labels.h"

namespace lexivox {

inline constexpr size_t kMaxWordPhones = 200;
// A dictionary with an entry of this name has letters as its phones, so a word
// that it lacks is spelled.
inline constexpr std::string_view kLettersEntry = "<letters>";

struct Pronunciation {
  std::vector<PhoneId> phones;
  float cost = 0;
};

// Kaldi's phones may end in _B, _E, _I or _S, for their place in the word.
std::string_view WithoutPositionMark(std::string_view phone);

// Finds a model's phones by name, ignoring letter case and stress digits where
// the model does not have the name as it is written.
class PhoneFinder {
 public:
  explicit PhoneFinder(const StringTable& phone_names);

  std::optional<PhoneId> Find(std::string_view name) const;

  const StringTable& names() const { return names_; }
  // The same phone whatever the place that it is marked for.
  PhoneId Unmarked(PhoneId phone) const { return by_position_[phone][0]; }
  // Gives each phone of a word the form for its place, if the model has those.
  void MarkPositions(std::vector<PhoneId>* phones) const;

 private:
  StringTable names_;
  std::unordered_map<std::string, PhoneId> ids_;
  std::vector<std::array<PhoneId, kNumWordPositions>> by_position_;
};

// A pronouncing dictionary. Immutable.
class Dictionary {
 public:
  Dictionary() = default;
  // Reads lines of a word, perhaps a probability, and phones. Entries with
  // phones that the model lacks are left out, with one warning.
  Dictionary(TextReader* reader, const PhoneFinder& phones,
             const WarningHandler& warn);

  // The pronunciations of the word as it is spelled or, failing that, in any
  // letter case and with any kind of apostrophe.
  std::vector<Pronunciation> Find(std::string_view word) const;
  bool HasSpelling(std::string_view word) const;
  // With an entry for each pronunciation.
  const StringTable& spellings() const { return spellings_; }
  Span<PhoneId> phones(size_t entry) const { return phones_[entry]; }
  bool uses_dotless_i() const { return uses_dotless_i_; }

  template <class Archive>
  void Serialize(Archive& archive) {
    archive(keys_, spellings_, phones_, costs_, uses_dotless_i_);
  }

 private:
  StringTable keys_;  // Folded spellings, sorted.
  StringTable spellings_;
  RaggedArray<PhoneId> phones_;
  Array<float> costs_;
  bool uses_dotless_i_ = false;
};

// The names of the phones in a dictionary's file.
std::set<std::string> PhonesInDictionary(TextReader* reader);

// Appends it unless one with the same phones is there.
void AddIfNew(Pronunciation pronunciation,
              std::vector<Pronunciation>* pronunciations);

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_LEXICON_DICTIONARY_H_
