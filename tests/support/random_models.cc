#include "tests/support/random_models.h"

#include <algorithm>

#include "graph/lm/ngram_file.h"
#include "graph/lm/ngram_model.h"

namespace lexivox {
namespace {

Words NumberedWords(int count) {
  Words words;
  for (int i = 0; i < count; ++i) words.push_back(fmt::format("w{}", i));
  return words;
}

std::vector<float> RandomTransitions(int position, int length, Random* random) {
  std::vector<float> row(length + 1);
  for (int to = 0; to <= length; ++to) {
    const bool is_usual = to == position || to == position + 1;
    if (is_usual || random->Chance(to > position ? 0.3F : 0.1F))
      row[to] = random->Real(0.1F, 0.9F);
  }
  return row;
}

}  // namespace

RandomArpa::RandomArpa(int num_words, int order, Random* random)
    : order_(order), words_(NumberedWords(num_words)) {
  const auto add = [&](const Words& ngram) {
    const bool backs_off = ngram.size() < order_ && random->Chance(0.8F);
    entries_[ngram] = {random->Integer(-300, -10) / 100.0,
                       backs_off ? random->Integer(-80, 30) / 100.0 : 0};
  };
  for (const std::string& word : words_) add({word});
  add({kSentenceStart});
  add({kSentenceEnd});
  for (int length = 2; length <= order; ++length) {
    for (int i = 0; i < 3 * num_words; ++i) {
      Words ngram(length);
      for (std::string& word : ngram)
        word = words_[random->Integer(0, num_words - 1)];
      if (random->Chance(0.3F)) ngram.front() = kSentenceStart;
      if (random->Chance(0.2F)) ngram.back() = kSentenceEnd;
      add(ngram);
    }
  }
}

std::string RandomArpa::Text() const {
  std::string counts = "\\data\\\n";
  std::string sections;
  for (size_t length = 1; length <= order_; ++length) {
    sections += fmt::format("\n\\{}-grams:\n", length);
    int count = 0;
    for (const auto& [ngram, entry] : entries_) {
      if (ngram.size() != length) continue;
      ++count;
      sections += fmt::format("{}", entry.log_probability);
      for (const std::string& word : ngram) sections += " " + word;
      sections += entry.log_backoff == 0
                      ? "\n"
                      : fmt::format(" {}\n", entry.log_backoff);
    }
    counts += fmt::format("ngram {}={}\n", length, count);
  }
  return counts + sections + "\n\\end\\\n";
}

WordAcceptor RandomArpa::ToAcceptor() const {
  return ParseNgramModel(Text(), "random", IgnoreWarning).ToAcceptor();
}

double RandomArpa::LogProbability(const Words& ngram) const {
  if (entries_.count(ngram) != 0) return entries_.at(ngram).log_probability;
  const auto history = entries_.find({ngram.begin(), ngram.end() - 1});
  return (history == entries_.end() ? 0 : history->second.log_backoff) +
         LogProbability({ngram.begin() + 1, ngram.end()});
}

double RandomArpa::SentenceCost(const Words& sentence) const {
  Words so_far = {kSentenceStart};
  double total = 0;
  for (size_t i = 0; i <= sentence.size(); ++i) {
    so_far.push_back(i < sentence.size() ? sentence[i] : kSentenceEnd);
    total -= kLogOf10 * LogProbability(so_far);
  }
  return total;
}

Words RandomArpa::LikelySentence(Random* random) const {
  Words sentence;
  for (int i = 0; i < 2; ++i) {
    const Words& ngram =
        std::next(entries_.begin(),
                  random->Integer(0, static_cast<int>(entries_.size()) - 1))
            ->first;
    std::copy_if(ngram.begin(), ngram.end(), std::back_inserter(sentence),
                 [](const std::string& word) { return word[0] != '<'; });
  }
  return sentence;
}

std::vector<Words> AllSentences(const Words& words, size_t max_length) {
  std::vector<Words> sentences = {{}};
  for (size_t i = 0; sentences[i].size() < max_length; ++i) {
    for (const std::string& word : words) {
      sentences.push_back(sentences[i]);
      sentences.back().push_back(word);
    }
  }
  return sentences;
}

std::vector<Label> ToLabels(const StringTable& vocabulary,
                            const Words& sentence) {
  const Vocabulary ids(vocabulary);
  std::vector<Label> labels;
  for (const std::string& word : sentence) labels.push_back(ids.Find(word));
  return labels;
}

WordAcceptor RandomFiniteStateAcceptor(int num_words, Random* random) {
  constexpr int kNumStates = 4;
  Acceptor::Builder builder;
  for (int state = 0; state < kNumStates; ++state) {
    builder.AddState();
    if (state + 1 == kNumStates || random->Chance(0.3F))
      builder.SetFinal(random->Real(0, 2));
    if (state + 1 < kNumStates)
      builder.AddArc(random->Integer(1, num_words), random->Real(0, 3),
                     state + 1);
    for (int i = random->Integer(0, 3); i > 0; --i)
      builder.AddArc(random->Integer(1, num_words), random->Real(0, 3),
                     random->Integer(0, kNumStates - 1));
  }
  Words words = NumberedWords(num_words);
  words.insert(words.begin(), kEpsilonWord);
  return {StringTable(words), builder.Build(0)};
}

Topology RandomHmms(Random* random) {
  Topology model;
  model.num_senones = kNumRandomSenones;
  model.phone_names = StringTable({"SIL", "NOISE", "A", "B", "C"});
  model.noises = std::vector<PhoneId>{1};
  HmmSet::Builder builder;
  std::vector<std::vector<HmmId>> choices(model.phone_names.size());
  for (std::vector<HmmId>& hmms : choices) {
    const int length = random->Integer(1, 3);
    std::vector<std::vector<float>> rows(length);
    for (int position = 0; position < length; ++position)
      rows[position] = RandomTransitions(position, length, random);
    const int first_senone = random->Integer(0, kNumRandomSenones - 4);
    for (int i = 0; i < 4; ++i) {
      std::vector<HmmStateId> states(length);
      for (int position = 0; position < length; ++position)
        states[position] =
            builder.AddState(static_cast<SenoneId>(first_senone + position +
                                                   random->Integer(0, 1)),
                             position, rows[position]);
      hmms.push_back(builder.AddHmm(states));
    }
  }
  model.hmms = builder.Build();
  model.tying = ContextTying(choices.size(), [&](Triphone phone, HmmId* row) {
    for (size_t right = 0; right < choices.size(); ++right)
      row[right] = choices[phone.centre][random->Integer(0, 3)];
  });
  return model;
}

Lexicon RandomLexicon(const StringTable& words, const Topology& model,
                      Random* random) {
  std::vector<std::vector<Pronunciation>> pronunciations(words.size());
  for (size_t word = 0; word < words.size(); ++word) {
    if (words[word][0] == '<') continue;
    pronunciations[word].resize(random->Integer(1, 2));
    for (Pronunciation& pronunciation : pronunciations[word]) {
      pronunciation.phones.resize(random->Integer(1, 4));
      for (PhoneId& phone : pronunciation.phones)
        phone =
            random->Integer(2, static_cast<int>(model.phone_names.size()) - 1);
      pronunciation.cost = random->Real(0, 1);
    }
  }
  return BuildLexicon(words, pronunciations);
}

}  // namespace lexivox
