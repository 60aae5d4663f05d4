#include "graph/lexicon/pronouncer.h"

#include <fmt/format.h>

#include <map>
#include <random>

#include "base/archive.h"
#include "tests/support/test_files.h"

namespace lexivox {
namespace {

// A dictionary in phones of its own.
class OwnLanguage {
 public:
  explicit OwnLanguage(const std::string& text)
      : phones_(PhonesOf(text)), pronouncer_(Read(text)) {}

  std::string Words(const std::string& line) const {
    std::vector<std::string> words;
    for (const WrittenWord& word : pronouncer_.splitter()(line))
      words.push_back(word.word);
    return fmt::format("{}", fmt::join(words, " "));
  }

  // The first way of each word, with a star if it is a guess.
  std::string Say(const std::string& line) const {
    std::vector<std::string> words;
    for (const WrittenWord& word : pronouncer_.splitter()(line)) {
      bool is_guess = false;
      const std::vector<Pronunciation> ways =
          pronouncer_.Pronounce(word.word, &is_guess);
      std::string& said = words.emplace_back(ways.empty() ? "?" : "");
      for (size_t i = 0; !ways.empty() && i < ways[0].phones.size(); ++i)
        said += phones_.names()[ways[0].phones[i]];
      if (is_guess && !ways.empty()) said += "*";
    }
    return fmt::format("{}", fmt::join(words, " "));
  }

  Choice Ways(const std::string& word) const {
    return Enumerate(pronouncer_.ReadingsOf(SplitProse(word), 0), 20);
  }

 private:
  static StringTable PhonesOf(const std::string& text) {
    TextReader reader(text, "dict");
    const std::set<std::string> names = PhonesInDictionary(&reader);
    return StringTable({names.begin(), names.end()});
  }

  Pronouncer Read(const std::string& text) const {
    TextReader reader(text, "dict");
    const Dictionary dictionary(&reader, phones_, IgnoreWarning);
    return {{dictionary}, phones_, [=] {
              return SpellingRules(dictionary, phones_);
            }};
  }

  PhoneFinder phones_;
  Pronouncer pronouncer_;
};

TEST(Pronouncers, LetAnExactSpellingWinWithItsCaseAndSigns) {
  const OwnLanguage language(
      "hapa a\nhapa' b\nhapa: c\n!ui d\nui e\nHapa f\nha’a g\n[noise] h\nnoise "
      "i\nkaʼ j\nka' k");
  EXPECT_EQ(language.Say(
                "hapa hapa' “hapa:” !ui, ui! Hapa HAPA HAPA' hapa’ (hapa')."),
            "a b c d e f a b b b");
  EXPECT_EQ(language.Say("ha'a [noise] kaʼ ka'"), "g i j k");
  EXPECT_EQ(language.Words("Hapa HAPA: Ui"), "Hapa hapa: ui");
}

TEST(Pronouncers, FindElidedAndJoinedWordsByTheirPieces) {
  const OwnLanguage language(
      "d' D\nd x\nl' L\nun U\nsoeur S\nœil O\njusqu' J\nà A\ndit I\n-il Z\nil "
      "y\nle E\n's W");
  EXPECT_EQ(
      language.Say("d'un L’œil d'l'un Sœur oeil jusqu'à dit-il dit-le un's"),
      "DU LO DLU S O JA IZ IE UW");
}

TEST(Pronouncers, FollowTurkishCapitals) {
  const OwnLanguage language("ılık a\nilik b\nizmir c\ninternet d\nIŞIK e");
  EXPECT_EQ(language.Say("ILIK İLİK Ilık İzmir INTERNET i̇zmir ışık"),
            "a b a c d c e");
}

TEST(Pronouncers, CutTextWithoutSpacesIntoTheFewestWords) {
  const OwnLanguage language(
      "研究 a\n研究生 b\n生命 c\n命 d\n的 e\n起源 f\nok g\nไป h\nที่ i\nที j\nไหน "
      "k");
  EXPECT_EQ(language.Words("研究生命的起源，OK的。“起源”"),
            "研究 生命 的 起源 ok 的 起源");
  EXPECT_EQ(language.Words("的熊猫的,的"), "的 熊猫 的 的");
  EXPECT_EQ(language.Say("ไปที่ไหน"), "h i k");
}

TEST(Pronouncers, ReadNumeralsInTheDictionarysLanguage) {
  const OwnLanguage french(
      "un a\nune b\ndeux c\ntrois d\nvingt e\net f\nmille g\ncinq h\nvirgule "
      "i\npremière j");
  EXPECT_THAT(french.Ways("21"),
              testing::IsSupersetOf({"vingt-et-un", "vingt-et-une"}));
  EXPECT_EQ(french.Say("21 2.000 3,5 1ère"), "efa cg dih j");
  EXPECT_EQ(OwnLanguage("moja a\nmbili b\ntatu c\nkumi d\nna e").Say("12"),
            "deb");
  EXPECT_EQ(OwnLanguage("یک a\nدو b\nسه c\nبیست d\nو e").Say("۲۳"), "dec");
  EXPECT_EQ(OwnLanguage("一 a\n二 b\n三 c\n十 d\n米 e").Say("23米"), "bdc e");
  EXPECT_EQ(OwnLanguage("zwei a\ndrei b\nund c\nzwanzig d").Say("23"), "bcd");
  EXPECT_EQ(OwnLanguage("hapa a\nun b").Say("1"), "?");
}

TEST(Pronouncers, SpellWithTheDigraphsSignsAndTonesOfAModel) {
  const OwnLanguage language(
      "<letters> SIL\nng'a: ng' a :\n7a2 7 a 2\nngo n g o");
  EXPECT_EQ(language.Say("Ng'ong'o go: 7o2 o-o o?o ox 27"),
            "ng'ong'o go: 7o2 oo oo* ? ?");
}

// In this language "ch" is one phone, "x" two, a last "e" none, and "c" depends
// on the next letter.
std::string SoundOf(const std::string& word) {
  std::string phones;
  for (size_t i = 0; i < word.size(); ++i) {
    const char next = word[i + 1];
    if (word[i] == 'c') {
      phones += next == 'h' ? " S" : (next == 'i' || next == 'e' ? " s" : " k");
    } else if (word[i] == 'x') {
      phones += " k s";
    } else if (word[i] != 'h' && (word[i] != 'e' || next != '\0')) {
      phones += {' ', word[i]};
    }
  }
  return phones;
}

TEST(Pronouncers, LearnPlantedRulesOfSpelling) {
  std::mt19937 random(1);
  const auto new_word = [&] {
    const std::vector<std::string> onsets = {"c", "ch", "x", "t", "m", "l"};
    std::string word;
    for (size_t left = 2 + random() % 3; left > 0; --left)
      word += onsets[random() % onsets.size()] + "aeio"[random() % 4];
    return word;
  };
  std::set<std::string> words;
  while (words.size() < 400) words.insert(new_word());
  std::string text;
  for (const std::string& word : words) text += word + SoundOf(word) + "\n";
  const OwnLanguage language(text);
  for (int i = 0; i < 100; ++i) {
    const std::string word = new_word();
    if (words.count(word) == 0) {
      EXPECT_EQ(language.Say(word),
                fmt::format("{}*", fmt::join(SplitFields(SoundOf(word)), "")));
    }
  }
  EXPECT_EQ(language.Say("tábo 12"), "? ?");
}

// The share of every twentieth word of a dictionary that the rest gets right.
double ShareGuessed(const std::string& path) {
  std::string known;
  std::map<std::string, std::set<std::string>> held_out;
  for (TextReader reader = TextReader::Open(path); reader.NextLine();) {
    const std::string word =
        FoldCase(reader.fields()[0].substr(0, reader.fields()[0].find('(')));
    if (HashBytes(word) % 20 != 1) {
      known.append(reader.line()).append("\n");
    } else {
      held_out[word].insert(
          fmt::format("{}", fmt::join(SplitFields(reader.FieldsFrom(1)), "")));
    }
  }
  const OwnLanguage language(known);
  double num_right = 0;
  for (const auto& [word, ways] : held_out) {
    const std::string said = language.Say(word);
    num_right +=
        static_cast<double>(ways.count(said.substr(0, said.find('*'))));
  }
  return num_right / static_cast<double>(held_out.size());
}

TEST(WholeDictionaries, TeachMostEnglishWords) {
  EXPECT_GE(ShareGuessed(StockFile("cmudict-en-us.dict")), 0.70);
}

TEST(WholeDictionaries, TeachMostFrenchWords) {
  SKIP_WITHOUT_SHARED_DATA();
  EXPECT_GE(ShareGuessed(SharedData("sphinx-models/fr-fr-ptm/dict.txt")), 0.85);
}

}  // namespace
}  // namespace lexivox
