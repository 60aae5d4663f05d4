#include "graph/lazy/spliced_graph.h"

#include <gtest/gtest.h>

#include "decoder/search/beam_search.h"
#include "decoder/search/range_decoder.h"
#include "graph/grammars/jsgf.h"
#include "graph/lm/ngram_file.h"
#include "tests/support/reference_search.h"

namespace lexivox {
namespace {

constexpr float kGuestCost = 0.5F;

Lexicon InTreeOrder(const Lexicon& lexicon, const StringTable& words) {
  const Vocabulary ids(words);
  std::vector<std::vector<Pronunciation>> pronunciations(words.size());
  for (Label label = 1; label < lexicon.end_label(); ++label) {
    const Span<PhoneId> phones = lexicon.phones[label];
    pronunciations[ids.Find(lexicon.words[lexicon.word_of[label]])].push_back(
        {{phones.begin(), phones.end()}, lexicon.cost_of[label]});
  }
  return BuildLexicon(words, pronunciations);
}

// A guest of two words beside a random model, and that model with them added.
struct SpliceProblem {
  SpliceProblem(int seed, int num_words)
      : random(seed), hmms(RandomHmms(&random)) {
    NgramModel model =
        ParseNgramModel(RandomArpa(num_words, 1 + seed % 3, &random).Text(),
                        "random", IgnoreWarning);
    own = model.ToAcceptor();
    LexiconGraphOptions options{{1, 1, 2}, static_cast<uint32_t>(seed / 3 % 3)};
    host = BuildGraphParts(hmms, RandomLexicon(own.words, hmms, &random),
                           own.acceptor, options);
    const StringTable words({kEpsilonWord, "guest", "visitor"});
    Acceptor::Builder either;
    either.AddState();
    for (const Label word : {1, 2}) either.AddArc(word, kGuestCost, 1);
    either.AddState();
    either.SetFinal(0);
    guest = BuildGraphParts(hmms, RandomLexicon(words, hmms, &random),
                            either.Build(0),
                            {options.costs, 0, host.lexicon_graph.junctions});
    joined = JoinLexicons(host.lexicon, guest.lexicon);
    model.AddWords(words, kGuestCost);
    const WordAcceptor both = model.ToAcceptor();
    whole = BuildGraphParts(hmms, InTreeOrder(joined, both.words),
                            both.acceptor, options);
  }

  Random random;
  Topology hmms;
  WordAcceptor own;
  GraphParts host;
  GraphParts guest;
  GraphParts whole;
  Lexicon joined;
};

Words WordsOfBestPath(const Search& search, TraceId end,
                      const Lexicon& lexicon) {
  Words words;
  for (const Segment& word : WordsTo(search, end))
    words.emplace_back(lexicon.words[lexicon.word_of[word.label]]);
  return words;
}

TEST(SplicedGraphs, FindWhatAModelWithTheGuestsWordsAddedDoes) {
  int num_compared = 0;
  int num_guests = 0;
  for (int seed = 0; seed < 40; ++seed) {
    SCOPED_TRACE(seed);
    SpliceProblem problem(seed, 12);
    // Otherwise some phone lacks its true context.
    if (problem.whole.lexicon_graph.junctions.size() !=
        problem.host.lexicon_graph.junctions.size())
      continue;
    const RandomScores scores(25, &problem.random);
    const SearchOptions unlimited{kInfiniteCost, ~0U};
    BeamSearch<SplicedGraph> spliced(
        SplicedGraph(problem.host, problem.guest, {}, problem.hmms.silence,
                     0.7F),
        unlimited);
    BeamSearch<LazyGraph> plain(LazyGraph(problem.whole, 0.7F), unlimited);
    const SearchEnd found = scores.Run(&spliced);
    const SearchEnd wanted = scores.Run(&plain);
    EXPECT_NEAR(found.cost, wanted.cost, 1e-2);
    const Words words = WordsOfBestPath(spliced, found.trace, problem.joined);
    EXPECT_EQ(words,
              WordsOfBestPath(plain, wanted.trace, problem.whole.lexicon));
    ++num_compared;
    num_guests +=
        static_cast<int>(std::count(words.begin(), words.end(), "guest"));
  }
  EXPECT_GT(num_compared, 20);
  EXPECT_GT(num_guests, 10);
}

// The grammar with a copy of the model, backed off in full, for each wildcard.
WordAcceptor WrittenOut(const WordAcceptor& grammar,
                        const WordAcceptor& model) {
  const Acceptor& outer = grammar.acceptor;
  const Acceptor& inner = model.acceptor;
  Vocabulary words(model.words);
  Acceptor::Builder builder;
  const auto add_free_words = [&](AcceptorState history, float paid,
                                  AcceptorState place) {
    for (WordId word = 1; word < model.words.size(); ++word) {
      const auto [arcs, backoff] = inner.Find(history, word);
      for (uint32_t arc = arcs.begin; arc < arcs.end; ++arc)
        builder.AddArc(word, paid + backoff + inner.cost(arc),
                       outer.num_states() * (1 + inner.next(arc)) + place);
    }
  };
  const auto go_on_from = [&](AcceptorState place, float paid) {
    builder.SetFinal(paid + outer.FinalCost(place));
    for (uint32_t arc = outer.arcs(place).begin; arc < outer.arcs(place).end;
         ++arc) {
      const std::string_view word = grammar.words[outer.label(arc)];
      if (word == kAnyWord) {
        add_free_words(0, paid + outer.cost(arc), outer.next(arc));
      } else {
        builder.AddArc(words.Add(word), paid + outer.cost(arc),
                       outer.next(arc));
      }
    }
  };
  for (AcceptorState copy = 0; copy <= inner.num_states(); ++copy) {
    for (AcceptorState place = 0; place < outer.num_states(); ++place) {
      builder.AddState();
      go_on_from(place, copy == 0 ? 0 : inner.BackoffCost(copy - 1, 0));
      if (copy > 0) add_free_words(copy - 1, 0, place);
    }
  }
  return {words.ToTable(), builder.Build(outer.start())};
}

TEST(SplicedGraphs, FillWildcardsAsAGrammarWithTheModelWrittenOutDoes) {
  int num_compared = 0;
  for (int seed = 0; seed < 40; ++seed) {
    SCOPED_TRACE(seed);
    SpliceProblem problem(seed, 12);
    const WordAcceptor grammar = ParseGrammarFile(
        std::array{"public <a> = add <ANY> [list];",
                   "public <a> = /3/ <ANY> add | /1/ list <ANY> <ANY>;",
                   "public <a> = (add <ANY> | <ANY> list)+;"}[seed % 4 % 3],
        "g");
    const GraphParts guest = BuildGraphParts(
        problem.hmms,
        InTreeOrder(RandomLexicon(StringTable({kEpsilonWord, "add", "list"}),
                                  problem.hmms, &problem.random),
                    grammar.words),
        grammar.acceptor, {{1, 1, 2}, 0, problem.host.lexicon_graph.junctions});
    const Lexicon joined = JoinLexicons(problem.host.lexicon, guest.lexicon);
    const WordAcceptor all = WrittenOut(grammar, problem.own);
    const GraphParts whole =
        BuildGraphParts(problem.hmms, InTreeOrder(joined, all.words),
                        all.acceptor, {{1, 1, 2}});
    if (whole.lexicon_graph.junctions.size() !=
        problem.host.lexicon_graph.junctions.size())
      continue;
    const RandomScores scores(30, &problem.random);
    const SearchOptions unlimited{kInfiniteCost, ~0U};
    BeamSearch<SplicedGraph> spliced(
        SplicedGraph(problem.host, guest,
                     FindWildcards(grammar.words, grammar.acceptor),
                     problem.hmms.silence, 0.7F),
        unlimited);
    BeamSearch<LazyGraph> plain(LazyGraph(whole, 0.7F), unlimited);
    const SearchEnd found = scores.Run(&spliced);
    const SearchEnd wanted = scores.Run(&plain);
    ASSERT_EQ(found.is_final, wanted.is_final);
    if (!wanted.is_final) continue;
    EXPECT_NEAR(found.cost, wanted.cost, 1e-2);
    ++num_compared;
  }
  EXPECT_GT(num_compared, 20);
}

}  // namespace
}  // namespace lexivox
