#include "decoder/model/hotwords.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/unicode.h"

namespace lexivox {
namespace {

// Costs are in nats of the language model, whose rarest words cost about 17. A
// short word and a long list are the likeliest to fit other words by chance.
float CostOfFirstWord(const Term& term, size_t num_terms) {
  constexpr float kMostCost = 8.2F;
  constexpr float kLeastCost = 4;
  constexpr float kWeightOfList = 0.75F;
  // With more of a bonus, a term would cost the word before it its context.
  constexpr size_t kLeastTerms = 4;
  constexpr float kBonusOfPhone = 0.5F;
  const auto num_phones =
      static_cast<float>(term.pronunciations[0][0].phones.size());
  return std::max(kMostCost +
                      kWeightOfList * std::log(static_cast<float>(
                                          std::max(num_terms, kLeastTerms))) -
                      kBonusOfPhone * num_phones,
                  kLeastCost);
}

// Each term has words and states of its own. State 1 ends them all.
Language LanguageOf(const std::vector<Term>& terms, float bonus) {
  constexpr AcceptorState kEnd = 1;
  // The last word is free, so that a phrase gains most when it is whole.
  constexpr float kMiddleWordCost = 3;
  // For each word said. The beam may have lost the other paths through them.
  constexpr float kBreakingOffCost = 10;
  struct Inside {
    size_t num_said;
    WordId word;
    AcceptorState next;
  };
  std::vector<std::string> words = {kEpsilonWord};
  std::vector<std::vector<Pronunciation>> pronunciations(1);
  std::vector<Inside> insides;
  Acceptor::Builder builder;
  builder.AddState();
  for (const Term& term : terms) {
    const AcceptorState first_inside = kEnd + 1 + insides.size();
    for (size_t i = 0; i < term.words.size(); ++i) {
      const WordId word = words.size();
      const AcceptorState next =
          i + 1 == term.words.size() ? kEnd : first_inside + i;
      if (i == 0) {
        builder.AddArc(word, CostOfFirstWord(term, terms.size()) - bonus, next);
      } else {
        insides.push_back({i, word, next});
      }
      words.push_back(term.words[i]);
      pronunciations.push_back(term.pronunciations[i]);
    }
  }
  builder.AddState();
  builder.SetFinal(0);
  for (const Inside& inside : insides) {
    builder.AddState();
    builder.SetFinal(bonus +
                     kBreakingOffCost * static_cast<float>(inside.num_said));
    builder.AddArc(inside.word, inside.next == kEnd ? 0 : kMiddleWordCost,
                   inside.next);
  }
  return {BuildLexicon(StringTable(words), pronunciations), builder.Build(0)};
}

// Who lists "US" or "Will" does not mean every "us" or "will".
bool IsCommon(WordId word, const GraphParts& host) {
  constexpr float kMostCostOfCommonWord = 8;
  const Span<Label> labels = host.lexicon.labels[word];
  return !labels.empty() &&
         host.acceptor.MinCost(host.acceptor.Find(0, labels[0]).arcs) <
             kMostCostOfCommonWord;
}

// Quick for the many plain words.
std::string Folded(std::string_view word) {
  const bool is_plain = std::all_of(word.begin(), word.end(), [](char letter) {
    return letter == '\'' || (letter >= 'a' && letter <= 'z');
  });
  return is_plain ? std::string(word) : WithPlainApostrophes(FoldCase(word));
}

}  // namespace

std::vector<Term> ReadHotwords(const std::vector<std::string>& lines,
                               const std::string& name,
                               const ModelSources& sources) {
  if (lines.empty()) return {};
  std::string text;
  for (const std::string& line : lines) text += DecodeText(line, name) + '\n';
  TextReader reader(std::move(text), name);
  return ParseTerms(&reader, sources.LoadQuickPronouncer(IgnoreWarning),
                    PhoneFinder(sources.acoustic().topology.phone_names));
}

Hotwords::Hotwords(const std::vector<Term>& terms, const GraphParts& host,
                   const AcousticModel& model) {
  for (const Term& term : terms) {
    auto& known = spellings_[Folded(term.words[0])];
    known.insert(std::find_if(known.begin(), known.end(),
                              [&](const std::vector<std::string>& other) {
                                return other.size() < term.words.size();
                              }),
                 term.words);
  }
  // Where a CTC model has no language model, other words cost nothing.
  constexpr float kBonusOverFreeWords = 11;
  const bool has_free_words =
      host.lexicon.words.size() == 2 && host.lexicon.words[1] == kSpelledWord;
  const Language language =
      LanguageOf(terms, has_free_words ? kBonusOverFreeWords : 0);
  guest_ = BuildGraphParts(
      model.topology, language.lexicon, language.acceptor,
      {model.calibration.insertion_costs, 0, host.lexicon_graph.junctions});
  Lexicon respelled = host.lexicon;
  respelled.words = HostWords(host);
  lexicon_ = JoinLexicons(respelled, guest_.lexicon);
}

StringTable Hotwords::HostWords(const GraphParts& host) const {
  std::vector<std::string> words(host.lexicon.words.size());
  for (WordId word = 0; word < words.size(); ++word) {
    words[word] = host.lexicon.words[word];
    const auto found = spellings_.find(Folded(words[word]));
    if (found != spellings_.end() && found->second.back().size() == 1 &&
        !IsCommon(word, host))
      words[word] = found->second.back()[0];
  }
  return StringTable(words);
}

std::vector<bool> Hotwords::Respell(std::vector<Word>* words) const {
  std::vector<bool> is_listed(words->size());
  for (size_t first = 0; first < words->size(); ++first) {
    const auto found = spellings_.find(Folded((*words)[first].text));
    if (is_listed[first] || found == spellings_.end()) continue;
    for (const std::vector<std::string>& term : found->second) {
      const auto is_same = [&](const std::string& listed, const Word& word) {
        return term.size() == 1 ? listed == word.text
                                : Folded(listed) == Folded(word.text);
      };
      if (first + term.size() > words->size() ||
          !std::equal(term.begin(), term.end(), &(*words)[first], is_same))
        continue;
      for (size_t i = 0; i < term.size(); ++i) {
        (*words)[first + i].text = term[i];
        is_listed[first + i] = true;
      }
      break;
    }
  }
  return is_listed;
}

}  // namespace lexivox
