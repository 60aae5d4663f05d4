#ifndef LEXIVOX_GRAPH_GRAMMARS_SLOT_PARSER_H_
#define LEXIVOX_GRAPH_GRAMMARS_SLOT_PARSER_H_

#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "graph/fst/vocabulary.h"

namespace lexivox {

// Finds which of a grammar's tags the words of a sentence lie under.
class SlotParser {
 public:
  // With an empty name it only bounds the tags within it.
  struct Tag {
    std::string name;
    std::optional<std::string> value;  // In place of the words.
  };

  // Of an acceptor that starts in state 0 and ends in state 1.
  struct Arc {
    enum class Kind : uint8_t { kEmpty, kWord, kOpen, kClose };

    Kind kind;
    uint32_t id;  // Of the word or the tag.
    float cost;   // Not negative.
    uint32_t next;
  };

  // An arc whose word names a list stands for any of its phrases.
  using Phrase = std::vector<Arc>;
  using List = std::vector<Phrase>;

  struct Found {
    const Tag* tag;
    size_t first_word;
    size_t end_word;
  };

  SlotParser(Vocabulary words, std::vector<Tag> tags,
             std::map<WordId, List> lists, std::vector<std::vector<Arc>> arcs)
      : words_(std::move(words)),
        tags_(std::move(tags)),
        lists_(std::move(lists)),
        arcs_(std::move(arcs)) {}

  // In the order in which they open, on the likeliest parse, and of those the
  // one with fewest tags. A tag over no words counts only if it has a value.
  // Each word of free speech is given as kAnyWord.
  std::vector<Found> Parse(const std::vector<std::string>& sentence) const;

 private:
  // Returns the cost of following the arcs, and moves `num_read` on. It is
  // infinite if they read other words.
  double Follow(Span<Arc> arcs, Span<WordId> sentence, size_t* num_read) const;
  std::vector<Arc> BestPath(Span<WordId> sentence) const;

  Vocabulary words_;
  std::vector<Tag> tags_;
  std::map<WordId, List> lists_;
  std::vector<std::vector<Arc>> arcs_;  // By state.
};

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_GRAMMARS_SLOT_PARSER_H_
