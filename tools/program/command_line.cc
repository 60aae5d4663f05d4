#include "tools/program/command_line.h"

#include <CLI/CLI.hpp>
#include <map>
#include <memory>

#include "acoustic/gaussian_mixtures.h"
#include "acoustic/scoring/scorer.h"
#include "base/output_file.h"
#include "base/text_reader.h"
#include "decoder/stream/decoder_settings.h"
#include "decoder/tagging/tag_counts.h"
#include "graph/lm/ngram_model.h"
#include "tools/commands/align.h"
#include "tools/commands/graph.h"
#include "tools/commands/lattice.h"
#include "tools/commands/listen.h"
#include "tools/commands/lm.h"
#include "tools/commands/tagger.h"
#include "tools/commands/train.h"
#include "tools/commands/transcribe.h"
#include "tools/formats/formatter.h"
#include "tools/program/arguments.h"
#include "tools/program/console.h"

namespace lexivox {
namespace {

using Command = std::function<int()>;

// Declares a subcommand whose flags fill an `Options`.
template <class Options>
class Subcommand {
 public:
  Subcommand(CLI::App* parent, const std::string& name,
             const std::string& summary, const std::string& example,
             int (*run)(const Options&), Command* chosen)
      : app_(parent->add_subcommand(name, summary)) {
    app_->footer("Example:\n  " + example);
    app_->callback([options = options_, run, chosen] {
      *chosen = [options, run] { return run(*options); };
    });
  }

  CLI::App* app() const { return app_; }
  Options* options() const { return options_.get(); }
  Options* operator->() const { return options_.get(); }

 private:
  CLI::App* app_;
  std::shared_ptr<Options> options_ = std::make_shared<Options>();
};

CLI::App* AddGroup(CLI::App* parent, const std::string& name,
                   const std::string& summary, const std::string& example) {
  return parent->add_subcommand(name, summary)
      ->require_subcommand(1)
      ->footer("Example:\n  " + example);
}

CLI::Option* AddText(CLI::App* app, const std::string& flags,
                     std::string* value, const std::string& kind,
                     const std::string& help) {
  const auto is_given = [](const std::string& text) {
    return text.empty() ? "is empty" : std::string();
  };
  return app->add_option(flags, *value, help)->type_name(kind)->check(is_given);
}

CLI::Option* AddChoice(CLI::App* app, const std::string& flags,
                       std::string* value,
                       const std::vector<std::string>& choices,
                       const std::string& help) {
  return app->add_option(flags, *value, help)
      ->type_name("")
      ->check(CLI::IsMember(choices));
}

// The names are those of `Enum`'s values, in order.
template <class Enum, class Target>
CLI::Option* AddEnum(CLI::App* app, const std::string& flags, Target* target,
                     const std::vector<std::string>& names,
                     const std::string& help) {
  const auto set = [=](const std::string& name) {
    *target = static_cast<Enum>(std::find(names.begin(), names.end(), name) -
                                names.begin());
  };
  return app->add_option_function<std::string>(flags, set, help)
      ->type_name("")
      ->check(CLI::IsMember(names));
}

// `Target` is `Number` or an optional one.
template <class Number, class Target>
CLI::Option* AddNumber(CLI::App* app, const std::string& flags, Target* target,
                       Number min, Number max, const std::string& kind,
                       const std::string& help) {
  const auto set = [=](const std::string& text) {
    const double value = ParseNumber(text).value_or(NAN);
    if (!(value >= min && value <= max) ||
        (std::is_integral_v<Number> && value != std::floor(value))) {
      throw UsageError(fmt::format("{} takes a {}number from {} to {}", flags,
                                   std::is_integral_v<Number> ? "whole " : "",
                                   min, max));
    }
    *target = static_cast<Number>(value);
  };
  return app->add_option_function<std::string>(flags, set, help)
      ->type_name(kind);
}

void AddLmFlag(CLI::App* app, std::string* path) {
  AddText(app, "--lm", path, "FILE",
          "ARPA, compact or Sphinx trie language model (default: US English)");
}

void AddOutputFlag(
    CLI::App* app, std::string* path,
    const std::string& help = "Output file (default: standard output)") {
  AddText(app, "-o,--output", path, "PATH", help);
}

void AddModelFlags(CLI::App* app, ModelOptions* options) {
  AddText(app, "--model", &options->acoustic_model, "DIR",
          "Lexivox, Sphinx or Kaldi acoustic model (default: US English)");
  AddText(app, "--dict", &options->dictionary, "FILE",
          "Pronouncing dictionary (default: the model's, or US English)");
  app->add_option("--add-dict", options->added_dictionaries,
                  "More words and pronunciations; may be repeated")
      ->type_name("FILE")
      ->allow_extra_args(false);
}

void AddLanguageFlags(CLI::App* app, ModelOptions* options) {
  AddLmFlag(app, &options->language_model);
  AddText(app, "--grammar", &options->grammar, "FILE",
          "JSGF grammar or OpenFst acceptor")
      ->excludes("--lm");
  AddText(app, "--phrases", &options->phrases, "FILE",
          "The sentences to accept, one a line")
      ->excludes("--lm", "--grammar");
}

void AddSearchFlags(CLI::App* app, RecognizerOptions* options) {
  AddEnum<Preset>(app, "--preset", &options->preset,
                  {"fast", "default", "accurate"}, "Speed against accuracy");
  AddNumber(app, "--beam", &options->beam, 1.0F, HUGE_VALF, "NATS",
            "Search beam");
  AddNumber(app, "--max-active", &options->max_active, 1, INT32_MAX, "N",
            "Most tokens in a frame");
  AddNumber(app, "--lm-weight", &options->lm_weight, 0.0F, 1000.0F, "W",
            "Weight of the language model");
  AddNumber(app, "--endpoint", &options->endpoint_seconds, 0.1, 3600.0,
            "SECONDS", "Silence that ends an utterance");
  AddNumber(app, "--max-utterance", &options->max_utterance_seconds, 2.0,
            3600.0, "SECONDS", "Longest utterance (default: 30)");
}

void AddAudioFlags(CLI::App* app, DecodeOptions* options) {
  std::vector<std::string> formats;
  for (const OutputFormat& format : OutputFormats())
    formats.push_back(format.name);
  AddChoice(app, "--format", &options->format, formats,
            "Output format (default: by the output's extension, or " +
                options->default_format + ")");
  AddNumber(app, "--rate", &options->pcm_rate_hz, 1000, 768000, "HZ",
            "Rate of headerless 16-bit PCM (default: 16000)");
  AddNumber(app, "--channels", &options->pcm_channels, 1, kMaxChannels, "N",
            "Channels of headerless PCM (default: 1)");
}

void AddTrackFlag(CLI::App* app, DecodeOptions* options) {
  AddNumber(app, "--track", &options->track, 1, INT32_MAX, "N",
            "Sound track of a video, from 1 (default: the one marked so)");
}

template <class Target>
void AddLatticeFormatFlag(CLI::App* app, Target* format,
                          const std::string& help) {
  AddEnum<LatticeFormat>(app, "--lattice-format", format,
                         {"fst", "slf", "kaldi"}, help);
}

void AddBackoffFlag(CLI::App* app, BackoffEncoding* encoding) {
  AddEnum<BackoffEncoding>(app, "--backoff", encoding,
                           {"exact", "failure", "epsilon"},
                           "How the FST backs off (default: exact, in <T,T>)");
}

void AddTaggerFlag(CLI::App* app, std::string* path) {
  AddText(app, "--tagger", path, "FILE",
          "A trained tagger (default: the installed English one)");
}

void AddLatticeFlags(CLI::App* app, DecodeOptions* options) {
  AddNumber(app, "--nbest", &options->recognizer.num_alternatives, 1,
            kMaxAlternatives, "N", "Alternatives, in jsonl");
  app->add_flag("--tags", options->recognizer.tags,
                "Parts of speech, in jsonl");
  AddTaggerFlag(app, &options->recognizer.tagger);
  AddText(app, "--lattices", &options->lattices, "DIR",
          "Write a lattice for each recording");
  AddLatticeFormatFlag(app, &options->lattice_format, "Default: fst");
  AddNumber(app, "--lattice-beam", &options->recognizer.lattice_beam, 1.0F,
            1000.0F, "NATS", "How far from the best a lattice reaches");
}

void AddDecodeFlags(CLI::App* app, DecodeOptions* options) {
  AddModelFlags(app, &options->model);
  AddLanguageFlags(app, &options->model);
  AddText(app, "--graph", &options->model.graph, "FILE",
          "Search this static graph")
      ->excludes("--lm", "--grammar", "--phrases", "--dict", "--add-dict");
  AddText(app, "--keywords", &options->model.keywords, "FILE",
          "Spot these words or phrases, one a line, in any speech")
      ->excludes("--lm", "--grammar", "--phrases", "--graph");
  app->add_flag_callback(
      "--no-reject", [options] { options->recognizer.reject = false; },
      "Force speech to match the grammar or phrases");
  AddNumber(app, "--min-confidence", &options->recognizer.min_confidence, 0.0,
            1.0, "P",
            "Reject a command or keyword with a word less sure than this "
            "(default: the model's)")
      ->excludes("--no-reject", "--lm");
  AddSearchFlags(app, &options->recognizer);
  app->add_flag_callback(
      "--no-adapt", [options] { options->recognizer.adapt = false; },
      "Do not adapt to the speaker");
  AddText(app, "--profile", &options->profile, "FILE",
          "Start from this speaker profile, if it exists, and update it");
  AddAudioFlags(app, options);
  AddLatticeFlags(app, options);
  app->get_option("--keywords")->excludes("--nbest", "--lattices");
}

void AddTranscribe(CLI::App* parent, Command* chosen) {
  const Subcommand command(
      parent, "transcribe", "Turn recordings into text",
      "lexivox transcribe talk.mp3 --format srt -o talk.srt", RunTranscribe,
      chosen);
  CLI::App* app = command.app();
  app->add_option("FILE", command->files, "Recordings; - is standard input")
      ->type_name("");
  AddText(app, "--list", &command->list, "FILE",
          "Lines of 'id path', or paths");
  AddOutputFlag(app, &command->decode.output,
                "A file, or a folder/ with a result for each recording");
  AddDecodeFlags(app, &command->decode);
  AddTrackFlag(app, &command->decode);
  app->add_flag("--split-channels", command->splits_channels,
                "Take each channel for a speaker of its own")
      ->excludes("--profile");
  AddText(app, "--segments", &command->segments, "FILE",
          "Lines of 'id recording start end', which are decoded in place of "
          "whole recordings");
  AddText(app, "--utt2spk", &command->utt2spk, "FILE",
          "Lines of 'id speaker'; a speaker's recordings share adaptation")
      ->excludes("--profile");
  AddNumber(app, "-j,--jobs", &command->num_threads, 1, 1024, "N",
            "Threads (default: 1)");
  AddText(app, "--shard", &command->shard, "I/N", "Do only the I-th of N parts")
      ->excludes("--profile");
  app->add_flag("--resume", command->resume,
                "Skip results that the output folder has")
      ->excludes("--profile");
}

void AddListen(CLI::App* parent, Command* chosen) {
  const Subcommand command(
      parent, "listen",
      "Decode the microphone, or PCM on standard input, as it arrives",
      "arecord -q -f S16_LE -r 16000 -t raw | lexivox listen -", RunListen,
      chosen);
  CLI::App* app = command.app();
  AddText(app, "INPUT", &command->input, "", "- for standard input");
  AddText(app, "--device", &command->device, "NAME",
          "Input device: its number, or part of its name");
  app->add_flag("--list-devices", command->list_devices,
                "List the input devices");
  AddOutputFlag(app, &command->decode.output);
  AddDecodeFlags(app, &command->decode);
}

void AddAlign(CLI::App* parent, Command* chosen) {
  const Subcommand command(parent, "align",
                           "Find the times of a known text's words and phones",
                           "lexivox align talk.wav --text talk.txt --format "
                           "textgrid -o talk.TextGrid",
                           RunAlign, chosen);
  CLI::App* app = command.app();
  AddText(app, "FILE", &command->recording, "",
          "The recording; - is standard input");
  AddText(app, "--text", &command->text, "FILE",
          "What is said: as people write it, or as SubRip or WebVTT");
  AddText(app, "--corpus", &command->corpus, "CORPUS",
          "Align every recording of a Kaldi data folder, LibriSpeech tree, "
          "Common Voice .tsv, or folder of recordings with texts")
      ->excludes("FILE", "--text");
  AddOutputFlag(app, &command->decode.output,
                "Output file, or for a corpus the folder/ for its TextGrids");
  AddNumber(app, "-j,--jobs", &command->num_threads, 1, 1024, "N",
            "Threads, for a corpus (default: 1)");
  AddText(app, "--shard", &command->shard, "I/N", "Do only the I-th of N parts")
      ->needs("--corpus");
  app->add_flag("--resume", command->resume,
                "Skip results that the output folder has")
      ->needs("--corpus");
  AddModelFlags(app, &command->decode.model);
  AddAudioFlags(app, &command->decode);
  AddTrackFlag(app, &command->decode);
}

void AddCorpusFlags(CLI::App* app, AdaptOptions* options) {
  app->add_option("CORPUS", options->corpora,
                  "Kaldi data folders, LibriSpeech trees, Common Voice .tsv "
                  "files, or folders of recordings with texts")
      ->type_name("")
      ->required();
  AddText(app, "-o,--output", &options->output, "DIR", "The new model's folder")
      ->required();
  AddText(app, "--dict", &options->dictionary, "FILE",
          "Pronouncing dictionary (default: --model's, or US English)");
  app->add_flag("--resume", options->resumes,
                "Go on from the last stage that an interrupted run finished");
  AddNumber(app, "--hold-back", &options->num_held_back, 0, INT32_MAX, "N",
            "Recordings to test on (default: one in 20, at most 100)");
  AddNumber(app, "-j,--jobs", &options->num_threads, 1, 1024, "N",
            "Threads (default: all cores)");
}

void AddAdapt(CLI::App* parent, Command* chosen) {
  const Subcommand command(
      parent, "adapt", "Move a model towards a voice, accent or microphone",
      "lexivox adapt my-recordings -o my-model", RunAdapt, chosen);
  AddCorpusFlags(command.app(), command.options());
  AddText(command.app(), "--model", &command->model, "DIR",
          "The model to start from (default: Lexivox's US English)");
}

void AddTrain(CLI::App* parent, Command* chosen) {
  const Subcommand command(
      parent, "train", "Train an acoustic model on transcribed speech",
      "lexivox train corpus --dict words.dict -o my-model", RunTrain, chosen);
  CLI::App* app = command.app();
  AddCorpusFlags(app, command.options());
  AddText(app, "--model", &command->model, "DIR",
          "Align with this model first (default: a flat start)");
  app->add_flag("--letters", command->uses_letters,
                "Use letters as phones (default: if the texts are not English)")
      ->excludes("--dict")
      ->excludes("--model");
  AddNumber(app, "--senones", &command->num_senones, 1,
            static_cast<int>(kMaxSenones), "N",
            "Tied states (default: by the amount of speech)");
  AddNumber(app, "--gaussians", &command->num_densities, 1, 1000000, "N",
            "Gaussians in all (default: by the amount of speech)");
  AddNumber(
      app, "--copies", &command->num_copies, 0, 100, "N",
      "Copies of the speech in other voices, rooms and noise (default: 3)");
  AddNumber(app, "--mmi-rounds", &command->num_mmi_rounds, 0, 100, "N",
            "Rounds of discriminative training (default: 1)");
  AddText(app, "--keep", &command->keep_folder, "DIR",
          "Also write the model of each stage");
}

void AddGraph(CLI::App* parent, Command* chosen) {
  CLI::App* group =
      AddGroup(parent, "graph", "Build and describe static graphs",
               "lexivox graph build --lm small.arpa -o N.fst");
  const Subcommand build(
      group, "build", "Build N = min(det(H C P G)) for --graph",
      "lexivox graph build --lm small.arpa -o N.fst", RunGraphBuild, chosen);
  CLI::App* app = build.app();
  AddOutputFlag(app, &build->path, "The graph's file");
  app->get_option("--output")->required();
  AddModelFlags(app, &build->model);
  AddLanguageFlags(app, &build->model);
  AddChoice(app, "--backoff", &build->backoff, {"exact", "epsilon"},
            "Default: exact; epsilon is smaller and approximate");
  AddEnum<Pushing>(app, "--push", &build->pushing, {"log", "tropical", "none"},
                   "Weight pushing (default: log)");
  AddNumber(app, "--prune", &build->prune_threshold, 0.0, 1.0, "THRESHOLD",
            "Drop n-grams by relative entropy first; try 1e-7")
      ->excludes("--grammar")
      ->excludes("--phrases");
  AddText(app, "--keep", &build->keep_folder, "DIR",
          "Also write H, C, P, G and each stage");
  AddText(app, "--max-memory", &build->max_memory, "SIZE",
          "Such as 500M, 16G or just 16 (default: 90% of the machine's)");

  const Subcommand info(group, "info", "Describe a built graph",
                        "lexivox graph info N.fst", RunGraphInfo, chosen);
  AddText(info.app(), "FILE", &info->path, "", "The graph")->required();
}

void AddLm(CLI::App* parent, Command* chosen) {
  CLI::App* group =
      AddGroup(parent, "lm", "Score, convert and train language models",
               "echo 'go forward' | lexivox lm score");
  const Subcommand score(
      group, "score",
      "Print the log10 probability of each line of standard input",
      "echo 'go forward' | lexivox lm score", RunLmScore, chosen);
  AddLmFlag(score.app(), &score->language_model);
  AddOutputFlag(score.app(), &score->output);

  const Subcommand convert(
      group, "convert", "Write a model as ARPA, OpenFst or a compact file",
      "lexivox lm convert --backoff failure -o G.fst", RunLmConvert, chosen);
  AddLmFlag(convert.app(), &convert->language_model);
  AddOutputFlag(convert.app(), &convert->output);
  AddChoice(convert.app(), "--format", &convert->format,
            {"arpa", "fst", "compact"},
            "Default: fst for an output in .fst, compact for .lxlm");
  AddBackoffFlag(convert.app(), &convert->backoff);
  AddNumber(convert.app(), "--prune", &convert->prune_threshold, 0.0, 1.0,
            "THRESHOLD", "Drop n-grams by relative entropy; try 1e-7");
  AddText(convert.app(), "--vocab", &convert->vocabulary, "FILE",
          "Keep only these words, one a line");

  const Subcommand train(group, "train", "Make an n-gram model from plain text",
                         "lexivox lm train notes.txt --mix 0.5 -o mine.arpa",
                         RunLmTrain, chosen);
  train.app()
      ->add_option("FILE", train->texts, "Texts; - is standard input")
      ->type_name("")
      ->required();
  AddOutputFlag(train.app(), &train->output);
  AddNumber(train.app(), "--order", &train->estimation.order, 1,
            static_cast<int>(kMaxNgramOrder), "N",
            "Longest n-gram (default: 3)");
  AddEnum<SmoothingKind>(train.app(), "--smoothing",
                         &train->estimation.smoothing,
                         {"kneser-ney", "witten-bell"},
                         "Default: kneser-ney, if the text is large enough");
  train.app()
      ->add_option_function<std::string>(
          "--min-counts",
          [counts = &train->estimation.min_counts](const std::string& list) {
            *counts = ParseMinCounts(list);
          },
          "Keep only the 2-grams, 3-grams... seen this often")
      ->type_name("N,N...");
  AddNumber(train.app(), "--prune", &train->estimation.prune_threshold, 0.0,
            1.0, "THRESHOLD", "Drop n-grams by relative entropy; try 1e-7");
  AddNumber(train.app(), "--max-words", &train->max_words, 1, INT32_MAX, "N",
            "Keep only the commonest words");
  train.app()->add_flag(
      "--as-written", train->keeps_written_forms,
      "Do not read numbers, abbreviations and compounds out in English");
  AddNumber(train.app(), "--mix", &train->mix_weight, 0.001, 0.999, "WEIGHT",
            "Mix with --lm, giving the text this share");
  AddLmFlag(train.app(), &train->language_model);
  train.app()->get_option("--lm")->needs("--mix");
}

void AddLattice(CLI::App* parent, Command* chosen) {
  CLI::App* group =
      AddGroup(parent, "lattice", "List, rescore, tag and draw lattices",
               "lexivox lattice nbest talk.fst");
  const auto add = [&](const char* name, const char* summary,
                       const char* example, int (*run)(const LatticeOptions&)) {
    Subcommand command(group, name, summary, example, run, chosen);
    AddText(command.app(), "LATTICE", &command->input, "",
            "An OpenFst, SLF or Kaldi text lattice")
        ->required();
    AddOutputFlag(command.app(), &command->output);
    AddNumber(command.app(), "--lattice-beam", &command->beam, 0.0F, HUGE_VALF,
              "NATS", "Prune it first");
    AddNumber(command.app(), "--lm-weight", &command->lm_weight, 0.0F, 1000.0F,
              "W",
              "Scale of its LM costs (default: the file's; without one 1, or 7 "
              "for Kaldi)");
    AddText(command.app(), "--id", &command->id, "ID",
            "Take only this lattice of a Kaldi archive");
    return command;
  };
  const auto nbest =
      add("nbest", "Print the best sentences, each after its cost",
          "lexivox lattice nbest talk.fst --nbest 5", RunLatticeNbest);
  AddNumber(nbest.app(), "-n,--nbest", &nbest->num_best, 1, kMaxAlternatives,
            "N", "How many (default: 10)");

  const auto rescore =
      add("rescore", "Replace the language model's costs",
          "lexivox lattice rescore talk.slf --lm new.arpa -o new.slf",
          RunLatticeRescore);
  AddLmFlag(rescore.app(), &rescore->language_model);
  AddText(rescore.app(), "--old-lm", &rescore->old_language_model, "FILE",
          "What an OpenFst lattice was made with (default: the one it names)");
  AddBackoffFlag(rescore.app(), &rescore->backoff);
  AddLatticeFormatFlag(
      rescore.app(), &rescore->format,
      "Default: by the output's extension, or that of the input");

  const auto tag =
      add("tag", "Give each word sequence its best tagging",
          "lexivox lattice tag talk.fst -o tagged.fst", RunLatticeTag);
  AddTaggerFlag(tag.app(), &tag->tagger);
  tag.app()
      ->add_flag("--determinize-only", tag->determinize_only,
                 "The input has words in and tags out already")
      ->excludes("--tagger", "--lattice-beam", "--lm-weight", "--id");
  AddChoice(tag.app(), "--method", &tag->method, {"push-split", "mapper"},
            "How simple tags are recovered (default: push-split)");

  add("draw", "Write a Graphviz picture",
      "lexivox lattice draw talk.slf --lattice-beam 10 | dot -Tsvg >talk.svg",
      RunLatticeDraw);
}

void AddTagger(CLI::App* parent, Command* chosen) {
  CLI::App* group =
      AddGroup(parent, "tagger", "Train and score part-of-speech taggers",
               "lexivox tagger train train.conllu -o my.tagger");
  const Subcommand train(group, "train", "Train a tagger on CoNLL-U",
                         "lexivox tagger train train.conllu -o my.tagger",
                         RunTaggerTrain, chosen);
  train.app()
      ->add_option("FILE", train->treebanks, "CoNLL-U files")
      ->type_name("")
      ->required();
  AddOutputFlag(train.app(), &train->output);
  AddNumber(train.app(), "--order", &train->order, 1, kMaxTaggerOrder, "N",
            "Earlier tags that a tag depends on (default: 2)");
  AddChoice(train.app(), "--column", &train->column, {"xpos", "upos"},
            "Which tags (default: xpos)");

  const Subcommand eval(group, "eval", "Print a tagger's accuracy on CoNLL-U",
                        "lexivox tagger eval --tagger my.tagger test.conllu",
                        RunTaggerEval, chosen);
  eval.app()
      ->add_option("FILE", eval->treebanks, "CoNLL-U files")
      ->type_name("")
      ->required();
  AddTaggerFlag(eval.app(), &eval->tagger);
}

Command Print(const std::string& text) {
  return [text] {
    WriteWholeFile(std::string(kStandardStream), text);
    return kExitDone;
  };
}

}  // namespace

Command ParseCommandLine(int argc, const char* const* argv) {
  CLI::App app("Lexivox: fast streaming speech recognition", "lexivox");
  app.set_version_flag("--version",
                       fmt::format("lexivox {} (kernel: {})", Version(),
                                   AvailableKernels().front().name));
  app.require_subcommand(0, 1);
  app.footer("Example:\n  lexivox transcribe speech.wav");
  Command chosen;
  AddTranscribe(&app, &chosen);
  AddListen(&app, &chosen);
  AddAlign(&app, &chosen);
  AddTrain(&app, &chosen);
  AddAdapt(&app, &chosen);
  AddGraph(&app, &chosen);
  AddLm(&app, &chosen);
  AddLattice(&app, &chosen);
  AddTagger(&app, &chosen);
  try {
    app.parse(CheckedArguments(app, argc, argv));
  } catch (const CLI::CallForVersion& version) {
    return Print(version.what() + std::string("\n"));
  } catch (const CLI::CallForHelp&) {
    return Print(app.help());
  } catch (const CLI::ParseError& error) {
    throw UsageError(error.what());
  }
  if (!chosen) throw UsageError("name a command, such as transcribe");
  GuardFiles(app);
  return chosen;
}

}  // namespace lexivox
