#include "graph/lexicon/lexicon.h"

#include <algorithm>
#include <utility>

namespace lexivox {
namespace {

void AddSubtree(const Lexicon& lexicon, TreeNodeId node, size_t depth,
                std::vector<TreeNode>* tree) {
  const Label end_label = (*tree)[node].end_label;
  const TreeNodeId first_child = tree->size();
  for (Label first = (*tree)[node].first_label, end = 0; first < end_label;
       first = end) {
    end = first + 1;
    if (lexicon.phones[first].size() > depth) {
      while (end < end_label &&
             lexicon.phones[end][depth] == lexicon.phones[first][depth])
        ++end;
    }
    tree->push_back({first, end, 0, 0});
  }
  const TreeNodeId end_child = tree->size();
  (*tree)[node].first_child = first_child;
  (*tree)[node].num_children = end_child - first_child;
  for (TreeNodeId child = first_child; child < end_child; ++child) {
    if ((*tree)[child].end_label - (*tree)[child].first_label > 1)
      AddSubtree(lexicon, child, depth + 1, tree);
  }
}

}  // namespace

Lexicon BuildLexicon(
    const StringTable& words,
    const std::vector<std::vector<Pronunciation>>& pronunciations) {
  std::vector<std::pair<const Pronunciation*, WordId>> entries;
  for (WordId word = 0; word < words.size(); ++word) {
    for (const Pronunciation& pronunciation : pronunciations[word])
      entries.emplace_back(&pronunciation, word);
  }
  std::stable_sort(entries.begin(), entries.end(),
                   [](const auto& a, const auto& b) {
                     return a.first->phones < b.first->phones;
                   });
  std::vector<WordId> word_of = {kNoLabel};
  std::vector<float> cost_of = {0};
  RaggedArray<PhoneId>::Builder phones;
  phones.EndRow();
  std::vector<std::vector<Label>> labels_of(words.size());
  for (const auto& [pronunciation, word] : entries) {
    labels_of[word].push_back(phones.AddRow(pronunciation->phones));
    word_of.push_back(word);
    cost_of.push_back(pronunciation->cost);
  }
  RaggedArray<Label>::Builder labels;
  for (const std::vector<Label>& row : labels_of) labels.AddRow(row);
  return {words, std::move(word_of), std::move(cost_of), phones.Build(),
          labels.Build()};
}

Lexicon JoinLexicons(const Lexicon& first, const Lexicon& second) {
  std::vector<std::string> words;
  std::vector<WordId> word_of;
  std::vector<float> cost_of;
  RaggedArray<PhoneId>::Builder phones;
  RaggedArray<Label>::Builder labels;
  for (const Lexicon* part : {&first, &second}) {
    const Label first_label = word_of.empty() ? 0 : 1;
    const Label label_shift = word_of.size() - first_label;
    for (Label label = first_label; label < part->end_label(); ++label) {
      word_of.push_back(part->word_of[label] + words.size());
      cost_of.push_back(part->cost_of[label]);
      phones.AddRow(part->phones[label]);
    }
    for (WordId word = 0; word < part->words.size(); ++word) {
      words.emplace_back(part->words[word]);
      for (const Label label : part->labels[word])
        labels.Add(label + label_shift);
      labels.EndRow();
    }
  }
  return {StringTable(words), std::move(word_of), std::move(cost_of),
          phones.Build(), labels.Build()};
}

std::vector<TreeNode> BuildPhoneTree(const Lexicon& lexicon) {
  std::vector<TreeNode> tree = {{1, lexicon.end_label(), 0, 0}};
  AddSubtree(lexicon, kTreeRoot, 0, &tree);
  return tree;
}

}  // namespace lexivox
