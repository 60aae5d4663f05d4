#include "graph/fst/apply_acceptor.h"

#include <fst/compose.h>
#include <fst/rmepsilon.h>

#include "graph/fst/acceptor_fst.h"
#include "graph/fst/bounded_determinize.h"
#include "graph/fst/convert_arcs.h"
#include "graph/fst/fst_file.h"

namespace lexivox {
namespace {

using StdArc = fst::StdArc;

template <class Arc>
std::optional<fst::VectorFst<Arc>> DeterminizeInputSide(
    fst::VectorFst<Arc> paths, size_t budget) {
  fst::RmEpsilon(&paths);
  return DeterminizeWithin(paths, budget);
}

PairWeight ScaledPair(const PairWeight& weight) {
  return MakeWeight<PairWeight>(weight.Value2().Value() * kDeterminizeScale,
                                weight.Value1().Value());
}

std::optional<fst::StdVectorFst> ApplyLexicographic(
    const fst::StdVectorFst& machine, const Acceptor& acceptor, size_t budget) {
  const auto lift = [](const StdArc& arc) {
    return PairArc(arc.ilabel, arc.olabel,
                   MakeWeight<PairWeight>(arc.weight.Value()), arc.nextstate);
  };
  const auto keep_input = [](const PairArc& arc) {
    return PairArc(arc.ilabel, arc.ilabel, ScaledPair(arc.weight),
                   arc.nextstate);
  };
  const auto keep_cost = [](const PairArc& arc) {
    return StdArc(arc.ilabel, arc.olabel,
                  arc.weight.Value2().Value() / kDeterminizeScale,
                  arc.nextstate);
  };
  const fst::ComposeFst<PairArc> paths(ConvertArcs<StdArc>(machine, lift),
                                       AcceptorFst<PairArc>(acceptor));
  const auto result =
      DeterminizeInputSide(ConvertArcs<PairArc>(paths, keep_input), budget);
  if (!result) return std::nullopt;
  return ConvertArcs<PairArc>(*result, keep_cost);
}

fst::StdVectorFst ComposeWithFailures(const fst::StdVectorFst& machine,
                                      const Acceptor& acceptor) {
  using Matcher = fst::PhiMatcher<fst::SortedMatcher<fst::StdFst>>;
  constexpr int kFailureLabel = INT32_MAX;
  const AcceptorFst<StdArc> g(acceptor, kFailureLabel);
  fst::ComposeFstOptions<StdArc, Matcher> options;
  options.matcher1 = new Matcher(machine, fst::MATCH_NONE);
  options.matcher2 = new Matcher(g, fst::MATCH_INPUT, kFailureLabel);
  return fst::StdVectorFst(fst::StdComposeFst(machine, g, options));
}

}  // namespace

std::optional<fst::StdVectorFst> ApplyAcceptor(const fst::StdVectorFst& machine,
                                               const Acceptor& acceptor,
                                               BackoffEncoding encoding,
                                               size_t budget) {
  MakeFstErrorsRecoverable();
  if (encoding == BackoffEncoding::kLexicographic)
    return ApplyLexicographic(machine, acceptor, budget);
  const auto keep_input = [](const StdArc& arc) {
    return StdArc(arc.ilabel, arc.ilabel, arc.weight, arc.nextstate);
  };
  if (encoding == BackoffEncoding::kFailure)
    return DeterminizeInputSide(
        ConvertArcs<StdArc>(ComposeWithFailures(machine, acceptor), keep_input),
        budget);
  return DeterminizeInputSide(
      ConvertArcs<StdArc>(
          fst::StdComposeFst(machine, AcceptorFst<StdArc>(acceptor)),
          keep_input),
      budget);
}

}  // namespace lexivox
