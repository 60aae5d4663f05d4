#include "decoder/lattice/kaldi_text.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "graph/vocabulary.h"

namespace lexivox {
namespace {

constexpr double kKaldiFrameSeconds = 0.01;

// Fills in the costs from "graph,acoustic,alignment" and returns the duration.
FrameIndex ReadKaldiWeight(const TextReader& reader, std::string_view field,
                           LatticeArc* arc) {
  const std::vector<std::string_view> parts = SplitAt(field, ',');
  if (parts.size() != 3)
    reader.Reject("expected a weight such as 1.5,20.25,1_1_1 in place of {}",
                  Quote(field));
  arc->lm_cost =
      static_cast<float>(std::clamp(reader.ToNumber(parts[0]), -1e12, 1e12));
  arc->acoustic_cost =
      static_cast<float>(std::clamp(reader.ToNumber(parts[1]), -1e12, 1e12));
  return parts[2].empty()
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

}  // namespace

LatticeFile ParseKaldiLattice(TextReader* reader) {
  if (reader->fields().size() != 1)
    reader->Reject("this is not an OpenFst, SLF or Kaldi text lattice");
  LatticeFile file{{}, std::string(reader->line()), LatticeFormat::kKaldi};
  Lattice& lattice = file.lattice;
  lattice.lm_weight = kUnstatedLmWeight;
  Vocabulary words;
  std::map<uint32_t, LatticeState> states;
  const auto state_of = [&](std::string_view field) {
    if (!ParseNumber(field))
      reader->Reject(
          "expected a state; a file holds one lattice, so split an archive");
    const auto [entry, is_new] =
        states.emplace(reader->ToCount(field, ~0U), states.size());
    if (is_new) lattice.AddState(0);
    return entry->second;
  };
  std::vector<LatticeArc> endings;
  std::multimap<LatticeState, std::pair<LatticeState, FrameIndex>> durations;
  while (reader->NextLine()) {
    const std::vector<std::string_view>& fields = reader->fields();
    if (fields.size() > 4)
      reader->Reject("expected 'from to word weight' or 'state weight'");
    LatticeArc arc{state_of(fields[0]), 0, kNoLabel, 0, 0};
    const FrameIndex duration =
        fields.size() % 2 == 0 ? ReadKaldiWeight(*reader, fields.back(), &arc)
                               : 0;
    if (fields.size() <= 2) {
      endings.push_back(arc);
      continue;
    }
    arc.to = state_of(fields[1]);
    arc.word = words.Add(fields[2]);
    lattice.arcs.push_back(arc);
    durations.emplace(arc.from, std::make_pair(arc.to, duration));
  }
  if (endings.empty())
    reader->Reject(
        "the lattice has no final state; it may be cut short, so get it again");
  for (std::vector<LatticeState> stack = {0}; !stack.empty();) {
    const LatticeState state = stack.back();
    stack.pop_back();
    for (auto [arc, end] = durations.equal_range(state); arc != end;
         arc = durations.erase(arc)) {
      lattice.frames[arc->second.first] =
          lattice.frames[state] + arc->second.second;
      stack.push_back(arc->second.first);
    }
  }
  lattice.words = words.ToTable();
  lattice.Sort(0, JoinEndings(endings, &lattice));
  return file;
}

void WriteKaldiLattice(const LatticeFile& file, OutputFile* output) {
  const Lattice& lattice = file.lattice;
  const auto time_of = [&](LatticeState state) {
    return std::llround(static_cast<double>(lattice.frames[state]) *
                        lattice.frame_seconds / kKaldiFrameSeconds);
  };
  output->Write(WithoutSpaces(file.id) + "\n");
  // Time starts at 0, so a later start needs an arc of its own.
  const size_t offset = time_of(0) > 0 ? 1 : 0;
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
