#ifndef LEXIVOX_GRAPH_LEXICON_DICTIONARY_H_
#define LEXIVOX_GRAPH_LEXICON_DICTIONARY_H_

#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "acoustic/context_tying.h"
#include "base/text_reader.h"
#include "graph/types.h"

namespace lexivox {

inline constexpr size_t kMaxWordPhones = 200;

struct Pronunciation {
  std::vector<PhoneId> phones;
  float cost = 0;
};

// Finds a model's phones by name, ignoring letter case and stress digits where
// the model does not have the name as it is written.
class PhoneFinder {
 public:
  explicit PhoneFinder(const StringTable& phone_names);

  std::optional<PhoneId> Find(std::string_view name) const;

 private:
  std::unordered_map<std::string, PhoneId> ids_;
};

// A pronouncing dictionary: lines of a word, perhaps a probability, and phones.
class Dictionary {
 public:
  // Adds a file's entries. Those with phones that the model lacks are left out,
  // with one warning.
  void Read(TextReader* reader, const PhoneFinder& phones,
            const WarningHandler& warn);
  void Add(std::string_view word, Pronunciation pronunciation);

  // The pronunciations of the word as it is spelled or, failing that, in any
  // letter case.
  std::vector<Pronunciation> Find(std::string_view word) const;

 private:
  struct Entry {
    std::string spelling;
    Pronunciation pronunciation;
  };

  std::unordered_map<std::string, std::vector<Entry>>
      entries_;  // By folded case.
};

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_LEXICON_DICTIONARY_H_
