#include "decoder/commands/aliases.h"

#include <algorithm>
#include <map>

#include "decoder/lattice/best_paths.h"
#include "graph/fst/vocabulary.h"

namespace lexivox {
namespace {

using Sayings = std::vector<std::vector<Span<PhoneId>>>;

// By word of the lattice.
Sayings SayingsOf(const Lattice& lattice, const Lexicon& lexicon) {
  const Vocabulary ids(lattice.words);
  Sayings sayings(lattice.words.size());
  for (WordId word = 1; word < lexicon.words.size(); ++word) {
    const WordId id = ids.Find(lexicon.words[word]);
    if (id == kNoLabel) continue;
    for (const Label label : lexicon.labels[word])
      sayings[id].push_back(lexicon.phones[label]);
  }
  return sayings;
}

// For each of the phones, the word that has it. Empty if the words cannot be
// said so.
std::vector<WordId> Cover(Span<PhoneId> phones, Span<LatticeArc> words,
                          const Sayings& sayings) {
  std::map<size_t, std::vector<WordId>> covers = {{0, {}}};  // By their size.
  for (const LatticeArc& arc : words) {
    std::map<size_t, std::vector<WordId>> longer;
    for (const auto& [size, cover] : covers) {
      for (const Span<PhoneId> saying : sayings[arc.word]) {
        const size_t end = size + saying.size();
        if (end <= phones.size() &&
            std::equal(saying.begin(), saying.end(), phones.begin() + size))
          (longer[end] = cover).resize(end, arc.word);
      }
    }
    covers.swap(longer);
  }
  return covers[phones.size()];
}

}  // namespace

std::vector<std::vector<WordId>> FindAliases(WordPath path,
                                             const Lattice& lattice) {
  constexpr size_t kMostSentences = 64;
  std::vector<std::vector<WordId>> aliases(path.words.size());
  const std::vector<LatticePath> sentences = BestPaths(lattice, kMostSentences);
  if (sentences.size() < 2) return aliases;
  std::vector<PhoneId> phones;
  std::vector<size_t> owners;
  for (size_t i = 0; i < path.words.size(); ++i) {
    const Span<PhoneId> own = path.lexicon.phones[path.words[i].label];
    phones.insert(phones.end(), own.begin(), own.end());
    owners.resize(phones.size(), i);
  }
  const Sayings sayings = SayingsOf(lattice, path.lexicon);
  for (const LatticePath& sentence : sentences) {
    const std::vector<WordId> cover = Cover(phones, sentence.words, sayings);
    for (size_t i = 0; i < cover.size(); ++i) {
      std::vector<WordId>& known = aliases[owners[i]];
      if (std::count(known.begin(), known.end(), cover[i]) == 0)
        known.push_back(cover[i]);
    }
  }
  return aliases;
}

}  // namespace lexivox
