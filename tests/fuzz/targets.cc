// libFuzzer targets for every parser. LEXIVOX_FUZZ_TARGET chooses one.
// An Error is the right answer to bad input; anything else is a finding.

#include <sys/mman.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <map>

#include "acoustic/ctc/label_file.h"
#include "acoustic/ctc/npy_file.h"
#include "acoustic/gmm/kaldi/import.h"
#include "acoustic/gmm/kaldi/kaldi_frontend.h"
#include "acoustic/gmm/kaldi/montreal.h"
#include "acoustic/gmm/model_folder.h"
#include "acoustic/gmm/native/native_format.h"
#include "acoustic/gmm/scoring/scorer.h"
#include "acoustic/gmm/speaker_profile.h"
#include "acoustic/gmm/sphinx/feature_settings.h"
#include "acoustic/gmm/sphinx/model_definition.h"
#include "acoustic/neural/neural_model.h"
#include "acoustic/neural/wav2vec2.h"
#include "base/archive.h"
#include "base/file.h"
#include "base/unicode.h"
#include "decoder/alignment/anchors.h"
#include "decoder/alignment/text_grammars.h"
#include "decoder/lattice/best_paths.h"
#include "decoder/lattice/lattice_file.h"
#include "decoder/model/hotwords.h"
#include "decoder/model/installed_files.h"
#include "decoder/tagging/lattice_tagging.h"
#include "decoder/tagging/lingua_tables.h"
#include "decoder/writing/punctuator.h"
#include "frontend/audio/audio_file.h"
#include "frontend/audio/file_parts.h"
#include "frontend/audio/signatures.h"
#include "frontend/features/feature_stream.h"
#include "graph/grammars/jsgf.h"
#include "graph/grammars/phrases.h"
#include "graph/lexicon/ctc_graph_builder.h"
#include "graph/lexicon/pronouncer.h"
#include "graph/lm/compact_format.h"
#include "graph/lm/estimation.h"
#include "graph/lm/ngram_file.h"
#include "graph/lm/ngram_model.h"
#include "graph/static/static_graph.h"
#include "graph/text/text_grid_file.h"
#include "tools/batch/doubt_report.h"
#include "tools/batch/recordings.h"
#include "tools/formats/alignment_output.h"
#include "training/corpus/corpus.h"

namespace lexivox {
namespace {

const GmmModel& SmallModel() {
  static const GmmModel kModel =
      ModelFolder("/usr/share/pocketsphinx/test/data/an4_ci_cont").Load();
  return kModel;
}

// For parsers that take a path.
class MemoryFile {
 public:
  explicit MemoryFile(const std::string& bytes)
      : file_(memfd_create("input", 0), "input") {
    file_.Write(bytes);
  }
  std::string path() const {
    return fmt::format("/proc/self/fd/{}", file_.descriptor());
  }

 private:
  File file_;
};

// Gives each its chance, whatever the ones before refuse.
template <class... Actions>
void TryEach(const Actions&... actions) {
  const auto attempt = [](const auto& action) {
    try {
      action();
    } catch (const Error&) {
    }
  };
  (attempt(actions), ...);
}

// An input may hold several files, with a line of "----" between them.
std::vector<std::string> FilesIn(std::string_view bytes, size_t num_files) {
  constexpr std::string_view kDivider = "\n----\n";
  std::vector<std::string> files;
  while (files.size() < num_files) {
    files.emplace_back(bytes.substr(0, bytes.find(kDivider)));
    bytes.remove_prefix(
        std::min(bytes.size(), files.back().size() + kDivider.size()));
  }
  return files;
}

// Our own parsers, without the codecs' libraries.
void FuzzAudio(const std::string& bytes) {
  const MemoryFile file(bytes);
  HasAudioSignature(bytes);
  TryEach([&] { PartsToDecode(File::OpenForReading(file.path())); },
          [&] {
            const auto source = OpenPcmStream(file.path(), {}, IgnoreWarning);
            for (std::vector<float> samples; source->Read(&samples);) {
            }
          });
}

void FuzzCodecs(const std::string& bytes) {
  setenv("PATH", "/nonexistent", 1);  // ffmpeg would take all the time.
  const MemoryFile file(bytes);
  const auto source = OpenAudioFile(file.path(), IgnoreWarning);
  std::vector<float> samples;
  for (int block = 0; block < 20 && source->Read(&samples); ++block) {
  }
}

void FuzzDictionary(const std::string& bytes) {
  TextReader reader(bytes, "input");
  const Dictionary dictionary(
      &reader, PhoneFinder(SmallModel().topology.phone_names), IgnoreWarning);
  if (dictionary.Find(dictionary.spellings()[0]).empty()) std::abort();
}

void FuzzGrammar(const std::string& bytes) {
  std::shared_ptr<const SlotParser> slots;
  const WordAcceptor acceptor =
      ParseGrammarFile(bytes, "corpus/none/input", &slots);
  std::vector<std::string> sentence;
  for (WordId word = 1;
       slots && word < std::min<size_t>(acceptor.words.size(), 6); ++word) {
    sentence.emplace_back(acceptor.words[word]);
    slots->Parse(sentence);
  }
}

void FuzzGraph(const std::string& bytes) {
  const StaticGraphFile file(std::vector<char>(bytes.begin(), bytes.end()),
                             "input");
  file.CheckModel(SmallModel().topology, "model");
  const StaticGraph graph(file, 7);
  std::vector<SearchState> states = {graph.Start()};
  for (size_t i = 0; i < states.size() && states.size() < 300; ++i) {
    std::vector<SearchArc> arcs;
    graph.Expand(states[i], &arcs);
    graph.FinalLmCost(states[i]);
    for (const SearchArc& arc : arcs) states.push_back(states[i] ^ arc.step);
  }
}

void FuzzKaldi(const std::string& bytes) {
  const std::vector<std::string> files = FilesIn(bytes, 4);
  const Settings defaults = Settings::Read("");
  const auto phones = [&](size_t) { return NamedBytes{files[2], "phones"}; };
  GaussianMixtures twin;
  ImportKaldiModel({{files[0], "model"},
                    {},
                    {files[1], "tree"},
                    phones,
                    "sil",
                    {defaults,
                     defaults,
                     defaults,
                     {files[3], files[3].empty() ? "" : "lda"}}},
                   &twin);
}

void FuzzMontreal(const std::string& bytes) {
  TryEach([&] { ReadMontrealFiles(MemoryFile(bytes).path()); },
          [&] {
            const KaldiParts parts =
                ParseMontrealModel({{"meta.json", {bytes, "input"}},
                                    {"final.mdl", {"", "model"}},
                                    {"tree", {"", "tree"}}},
                                   "input");
            for (const size_t num_phones : {3, 4, 18, 23})
              parts.phones(num_phones);
            KaldiFrontend(parts.features, 39, "input");
          });
}

void FuzzLanguageModel(const std::string& bytes) {
  ParseNgramModel(bytes, "input", IgnoreWarning)
      .ToAcceptor()
      .acceptor.SentenceCost(std::vector<Label>{1, 2, 1});
}

void FuzzWriting(const std::string& bytes) { Punctuate(bytes); }

void FuzzHotwords(const std::string& bytes) {
  static const ModelSources kSources({});
  ReadHotwords({bytes}, "input", kSources);
}

void FuzzTextGrid(const std::string& bytes) {
  const std::string text = DecodeText(bytes, "input");
  if (IsTextGrid(text)) ParseTextGrid(text, "input", IgnoreWarning);
}

void FuzzNeural(const std::string& bytes) {
  TryEach(
      [&] {
        const Head head = ParseHeadBytes(kHeadFormat.Seal(bytes), "input");
        if (head.phones.size() <= 24) const NeuralModel model(head, {});
      },
      [&] {
        TextReader reader(bytes, "input");
        ParseHeadCalibration(&reader);
      },
      [&] {
        const std::vector<Punctuator::Heard> words = {{"yes", {}}, {"we", 1}};
        Punctuator(ParsePunctuatorBytes(kPunctuatorFormat.Seal(bytes), "input"))
            .Judge(words);
      },
      [&] {
        const Safetensors file(std::vector<char>(bytes.begin(), bytes.end()),
                               "input");
        if (file.Has("a")) file.Read("a", file.ShapeOf("a"));
        const WhisperEncoder encoder(file);
      });
}

// The input is a file's body, so that the checksum does not stop it.
void FuzzNative(const std::string& bytes) {
  TryEach(
      [&] {
        const NativeModel model =
            ParseAcousticBytes(kNativeFormat.Seal(bytes), "input");
        if (model.phones.size() > 24)
          return;  // Tying takes their cube in time.
        const GmmModel compiled = CompileNativeModel(model);
        FeatureStream stream(compiled.frontend);
        stream.Accept(std::vector<float>(model.mfcc.frame_samples, 0.1F));
        const Eigen::MatrixXf features = stream.Features(
            0, stream.num_frames(), CepstralMean(compiled.frontend).Value());
        Scorer scorer(compiled.packed);
        scorer.Reset(compiled.packed, &compiled.senone_graph);
        scorer.Push(features);
        while (scorer.size() > 0) scorer.Pop();
        scorer.CostsOf(compiled.topology.SenonesOf(compiled.topology.Fillers()),
                       features);
      },
      [&] {
        ParseCompactModel(kCompactLmFormat.Seal(bytes), "input").ToAcceptor();
      },
      [&] { ParseAcousticBytes(bytes, "input"); },
      [&] {
        static const AdaptableModel kBase =
            ModelFolder(LEXIVOX_SOURCE_DIR "/tests/stored/model-1").Import();
        AdaptableModel model = kBase;
        ApplyAdaptation(kAdaptationFormat.Seal(bytes), "input", &model);
      },
      [&] {
        TextReader reader(bytes, "input");
        ParseCalibration(&reader);
      });
}

// Fills a subfolder of the working folder.
void FuzzCorpusFolder(const std::string& bytes, const std::string& folder,
                      const std::vector<std::string>& names) {
  CreateFolders(folder);
  const std::vector<std::string> files = FilesIn(bytes, names.size());
  for (size_t i = 0; i < names.size(); ++i) {
    const std::string path = folder + "/" + names[i];
    std::filesystem::remove(path);
    if (!files[i].empty()) std::ofstream(path) << files[i];
  }
  ReadCorpus(folder, IgnoreWarning);
}

void FuzzCorpus(const std::string& bytes) {
  TryEach([&] { ReadCorpus(MemoryFile(bytes).path(), IgnoreWarning); },
          [&] {
            FuzzCorpusFolder(bytes, "kaldi-corpus",
                             {"wav.scp", "text", "utt2spk", "segments"});
          },
          [&] {
            FuzzCorpusFolder(
                bytes, "corpus-tree",
                {"a.wav", "1-2.trans.txt", "a.lab", "b.wav", "b.csv"});
          },
          [&] { DoubtReport(ParseDoubts(bytes)); },
          [&] {
            TrainingText text;
            text.AddProse(DecodeText(bytes, "input"), "input");
            text.LimitVocabulary(20);
            EstimateNgramModel(
                text, {3, SmoothingKind::kKneserNey, {1, 2}, 0.001, {}});
          });
}

void FuzzLattice(const std::string& bytes) {
  for (LatticeFile& file : ParseLatticeFile(bytes, "input")) {
    Lattice& lattice = file.lattice;
    for (const LatticePath& path : BestPaths(lattice, 5)) path.Text(lattice);
    SplitUtterances(lattice);
    lattice.Prune(10);
  }
}

void FuzzLists(const std::string& bytes) {
  const MemoryFile file(bytes);
  std::vector<Recording> recordings =
      ReadRecordingList(file.path(), IgnoreWarning);
  MakeIdsUnique(&recordings, IgnoreWarning);
  for (const Recording& recording : recordings) {
    if (FileNameOf(recording.id, "txt").find('/') != std::string::npos)
      std::abort();
  }
  TryEach([&] { ReadSegments(file.path(), recordings, IgnoreWarning); },
          [&] { ReadSpeakers(file.path(), &recordings, IgnoreWarning); });
  SelectShard(recordings, {1, 2});
}

void FuzzProfile(const std::string& bytes) {
  TryEach([&] { ParseProfile(bytes, "input", SmallModel()); },
          [&] {
            StringTable table;
            MapArchive(MemoryFile(bytes).path(), 0)(table);
          });
}

void FuzzProse(const std::string& bytes) {
  static const Pronouncer kPronouncer(
      {}, PhoneFinder(
              ModelFolder(DebianAcousticModel()).Load().topology.phone_names));
  const Transcript transcript(ReadScript(bytes, "input"), kPronouncer);
  const TokenRange all{0, transcript.num_tokens()};
  const ExpectedWords expected(transcript, all);
  ListeningGrammar(transcript, expected.words);
  MatchInOrder(expected.words, expected.words);
  ReadingGrammar(transcript, all, 20, 1).TokensOf(expected.words);
  Alignment alignment;
  for (const WrittenWord& word : transcript.script().words)
    alignment.tokens.emplace_back().word.text = word.written;
  for (const char* format : {"srt", "vtt"})
    FormatAlignment(transcript.script(), alignment, FindOutputFormat(format),
                    "id", 1);
  AcceptorOfPhrases({DecodeText(bytes, "input")}, "input");
  AcceptorOfKeywords({DecodeText(bytes, "input")}, "input");
  kPronouncer.PronounceAll(transcript.words().ToTable(), "input",
                           /*may_leave_out=*/true, IgnoreWarning);
}

void FuzzSettings(const std::string& bytes) {
  const MemoryFile file(bytes);
  const auto use = [](const FrontendConfig& config) {
    FeatureStream stream(config);
    stream.Accept(std::vector<float>(config.mfcc.frame_samples, 0.1F));
    stream.Features(0, stream.num_frames(), CepstralMean(config).Value());
  };
  TryEach(
      [&] { use(SphinxFrontend(Settings::Read(file.path()), nullptr, 39)); },
      [&] {
        const Settings all = Settings::Read(file.path());
        use(KaldiFrontend({all, all, all, {}}, 39, "input"));
      });
}

void FuzzSphinx(const std::string& bytes) {
  TryEach([&] { ParseSphinxDefinition(bytes, "input"); },
          [&] { ParseSphinxGaussians(bytes, "input"); },
          [&] { ParseSphinxMatrices(bytes, "input"); },
          [&] { ParseSphinxSendump(bytes, "input", 7, 2, 4); });
}

void FuzzTagger(const std::string& bytes) {
  const auto use = [](const TagCounts& counts) {
    TagSentence({"go", "don't"}, Tagger(counts), {});
  };
  TextReader stored(bytes, "input");
  TextReader treebank(bytes, "input");
  const MemoryFile table(bytes);
  TryEach([&] { use(ParseTagCounts(&stored)); },
          [&] { use(CountTags(ParseConllu(&treebank, false), 2, false)); },
          [&] {
            ImportLinguaTables({3, table.path()});
          });
}

void FuzzLabels(const std::string& bytes) {
  const auto labels =
      std::make_shared<LabelSet>(ParseLabels(bytes, "input"), std::nullopt);
  const Speller speller(labels);
  for (const char* word : {"go", "Abba", "é你"}) speller.Spell(word);
  BuildCtcGraph(*labels,
                BuildLexicon(StringTable({kEpsilonWord, kSpelledWord}),
                             {{}, AnySpelling(*labels)}),
                {});
}

void FuzzScores(const std::string& bytes) {
  static const LabelSet kLabels({{"_", "a"}, "labels"}, std::nullopt);
  ParseNpy(bytes, "input").Check(kLabels, "input");
}

// A config.json and then the weights.
void FuzzWav2Vec2(const std::string& bytes) {
  const std::vector<std::string> files = FilesIn(bytes, 2);
  const Wav2Vec2 network(
      Wav2Vec2Config(files[0], "config"),
      Safetensors(std::vector(files[1].begin(), files[1].end()), "weights"));
  network.Logits(std::vector<float>(network.SamplesOf(2), 0.5F));
}

using FuzzTarget = void (*)(const std::string&);

FuzzTarget ChosenTarget() {
  const std::map<std::string, FuzzTarget> targets = {
      {"audio", FuzzAudio},       {"dictionary", FuzzDictionary},
      {"grammar", FuzzGrammar},   {"graph", FuzzGraph},
      {"kaldi", FuzzKaldi},       {"language_model", FuzzLanguageModel},
      {"lattice", FuzzLattice},   {"lists", FuzzLists},
      {"profile", FuzzProfile},   {"prose", FuzzProse},
      {"settings", FuzzSettings}, {"sphinx", FuzzSphinx},
      {"tagger", FuzzTagger},     {"native", FuzzNative},
      {"corpus", FuzzCorpus},     {"montreal", FuzzMontreal},
      {"codecs", FuzzCodecs},     {"neural", FuzzNeural},
      {"writing", FuzzWriting},   {"labels", FuzzLabels},
      {"scores", FuzzScores},     {"wav2vec2", FuzzWav2Vec2},
      {"hotwords", FuzzHotwords}, {"text_grid", FuzzTextGrid}};
  const char* name = std::getenv("LEXIVOX_FUZZ_TARGET");
  return targets.at(name == nullptr ? "" : name);
}

}  // namespace
}  // namespace lexivox

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  static const lexivox::FuzzTarget kTarget = lexivox::ChosenTarget();
  lexivox::TryEach([&] { kTarget(std::string(data, data + size)); });
  return 0;
}
