#include "decoder/lattice/kaldi_text.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>

#include "graph/fst/vocabulary.h"

namespace lexivox {
namespace {

constexpr double kKaldiFrameSeconds = 0.01;

// Fills in the costs from "graph,acoustic,alignment" and returns the duration.
FrameIndex ReadKaldiWeight(const TextReader& reader, std::string_view field,
                           LatticeArc* arc) {
  const std::vector<std::string_view> parts = SplitAt(field, ',');
  if (parts.size() != 2 && parts.size() != 3)
    reader.Reject("expected a weight such as 1.5,20.25,1_1_1 in place of {}",
                  Quote(field));
  arc->lm_cost =
      static_cast<float>(std::clamp(reader.ToNumber(parts[0]), -1e12, 1e12));
  arc->acoustic_cost =
      static_cast<float>(std::clamp(reader.ToNumber(parts[1]), -1e12, 1e12));
  return parts.size() == 2 || parts[2].empty()
             ? 0
             : 1 + std::count(parts[2].begin(), parts[2].end(), '_');
}

std::string KaldiArcLine(size_t from, size_t to, std::string_view word,
                         float lm_cost, float acoustic_cost,
                         FrameIndex duration) {
  std::string line =
      fmt::format("{} {} {} {},{},", from, to, word, lm_cost, acoustic_cost);
  for (FrameIndex i = 0; i < duration; ++i) line += i == 0 ? "1" : "_1";
  return line + "\n";
}

// Gathers the lines of one entry of an archive.
class KaldiEntry {
 public:
  explicit KaldiEntry(const TextReader& reader)
      : reader_(reader),
        file_{{}, std::string(reader.line()), LatticeFormat::kKaldi} {
    file_.lattice.lm_weight = kUnstatedLmWeight;
  }

  const std::string& id() const { return file_.id; }
  bool is_empty() const { return states_.empty(); }
  bool has_ending() const { return !endings_.empty(); }

  void ReadLine() {
    std::vector<std::string_view> fields = reader_.fields();
    LatticeArc arc{StateOf(fields[0]), 0, kNoLabel, 0, 0};
    FrameIndex duration = 0;
    if (fields.size() == 2 || fields.size() == 5 ||
        (fields.size() == 4 && !ParseNumber(fields[3]))) {
      duration = ReadKaldiWeight(reader_, fields.back(), &arc);
      fields.pop_back();
    }
    if (fields.size() > 4)
      reader_.Reject("expected 'from to word weight' or 'state weight'");
    if (fields.size() == 1) return endings_.push_back(arc);
    // An arc that is not compact has one frame's transition before its word.
    if (fields.size() == 4) duration = fields[2] == "0" ? 0 : 1;
    arc.to = StateOf(fields[1]);
    arc.word = words_.Add(fields.back());
    spells_epsilon_ |= arc.word == kNoLabel;
    file_.lattice.arcs.push_back(arc);
    durations_.emplace(arc.from, std::make_pair(arc.to, duration));
  }

  LatticeFile Finish() {
    if (endings_.empty())
      reader_.Reject(
          "the lattice has no final state; it may be cut short, so get it "
          "again");
    Lattice& lattice = file_.lattice;
    SetFrames();
    lattice.words = (spells_epsilon_ ? words_ : WithZeroAsEpsilon()).ToTable();
    lattice.Sort(0, JoinEndings(endings_, &lattice));
    return std::move(file_);
  }

 private:
  LatticeState StateOf(std::string_view field) {
    const auto [entry, is_new] =
        states_.emplace(reader_.ToCount(field, ~0U), states_.size());
    if (is_new) file_.lattice.AddState(0);
    return entry->second;
  }

  // Kaldi writes numbers for words. Where epsilon has a name, "0" is a word.
  Vocabulary WithZeroAsEpsilon() {
    Vocabulary words;
    for (LatticeArc& arc : file_.lattice.arcs) {
      arc.word =
          words_[arc.word] == "0" ? kNoLabel : words.Add(words_[arc.word]);
      KeepWithinUtterance(&arc);
    }
    return words;
  }

  void SetFrames() {
    std::vector<FrameIndex>& frames = file_.lattice.frames;
    for (std::vector<LatticeState> stack = {0}; !stack.empty();) {
      const LatticeState state = stack.back();
      stack.pop_back();
      for (auto [arc, end] = durations_.equal_range(state); arc != end;
           arc = durations_.erase(arc)) {
        frames[arc->second.first] = frames[state] + arc->second.second;
        stack.push_back(arc->second.first);
      }
    }
  }

  const TextReader& reader_;
  LatticeFile file_;
  Vocabulary words_;
  bool spells_epsilon_ = false;
  std::map<uint32_t, LatticeState> states_;
  std::vector<LatticeArc> endings_;
  std::multimap<LatticeState, std::pair<LatticeState, FrameIndex>> durations_;
};

}  // namespace

std::vector<LatticeFile> ParseKaldiArchive(TextReader* reader,
                                           const WarningHandler& warn) {
  if (reader->fields().size() != 1)
    reader->Reject("this is not an OpenFst, SLF or Kaldi text lattice");
  std::vector<LatticeFile> files;
  std::optional<KaldiEntry> entry(*reader);
  const auto finish = [&] {
    if (!entry->is_empty()) return files.push_back(entry->Finish());
    warn(fmt::format("{}: the lattice {} is empty and is left out",
                     reader->name(), Quote(entry->id())));
  };
  // An id may be a number, as a final state is. Only a longer gap than that
  // within entries tells them apart.
  size_t least_step = SIZE_MAX;
  for (size_t previous = reader->line_number(); reader->NextLine();
       previous = reader->line_number()) {
    const size_t step = reader->line_number() - previous;
    least_step = std::min(least_step, step);
    if (reader->fields().size() == 1 &&
        (!ParseNumber(reader->line()) ||
         (step > least_step && (entry->has_ending() || entry->is_empty())))) {
      finish();
      entry.emplace(*reader);
    } else {
      entry->ReadLine();
    }
  }
  if (files.empty()) return {entry->Finish()};
  finish();
  return files;
}

void WriteKaldiLattice(const LatticeFile& file, OutputFile* output) {
  const Lattice& lattice = file.lattice;
  const auto time_of = [&](LatticeState state) {
    return std::llround(static_cast<double>(lattice.frames[state]) *
                        lattice.frame_seconds / kKaldiFrameSeconds);
  };
  output->Write(WithoutSpaces(file.id) + "\n");
  // Time starts at 0, so a later start needs an arc of its own. That arc also
  // shows that "0" is a word.
  const bool has_zero = std::any_of(
      lattice.arcs.begin(), lattice.arcs.end(),
      [&](const LatticeArc& arc) { return lattice.words[arc.word] == "0"; });
  const size_t offset = time_of(0) > 0 || has_zero ? 1 : 0;
  if (offset > 0)
    output->Write(KaldiArcLine(0, 1, kEpsilonWord, 0, 0, time_of(0)));
  for (const LatticeArc& arc : lattice.arcs) {
    output->Write(KaldiArcLine(
        offset + arc.from, offset + arc.to,
        WithoutSpaces(std::string(lattice.words[arc.word])), arc.lm_cost,
        arc.acoustic_cost * (kUnstatedLmWeight / StoredLmWeight(lattice)),
        time_of(arc.to) - time_of(arc.from)));
  }
  output->Write(fmt::format("{} 0,0,\n\n", offset + lattice.end()));
}

}  // namespace lexivox
