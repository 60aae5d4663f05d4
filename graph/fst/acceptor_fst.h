#ifndef LEXIVOX_GRAPH_FST_ACCEPTOR_FST_H_
#define LEXIVOX_GRAPH_FST_ACCEPTOR_FST_H_

#include <fst/expanded-fst.h>
#include <fst/test-properties.h>

#include <memory>
#include <string>
#include <utility>

#include "graph/fst/acceptor.h"
#include "graph/fst/semirings.h"

namespace lexivox {

// Shows an Acceptor to OpenFst without copying it.
//
// Over PairArc it is the exact epsilon machine of Roark, Sproat and Shafran:
// word arcs weigh <0, c>, and the arc that backs off to a history of k words
// weighs <n - k, c>, where n is the longest history. Over StdArc, backoff arcs
// bear `backoff_label`: a failure label, which must be above all others, or 0
// for the usual approximation.
template <class A>
class AcceptorFst : public fst::ExpandedFst<A> {
 public:
  using Arc = A;
  using StateId = typename Arc::StateId;
  using Weight = typename Arc::Weight;

  explicit AcceptorFst(
      Acceptor acceptor, int backoff_label = 0,
      std::shared_ptr<const fst::SymbolTable> symbols = nullptr)
      : acceptor_(std::move(acceptor)),
        backoff_label_(backoff_label),
        symbols_(std::move(symbols)) {}

  StateId Start() const override { return acceptor_.start(); }
  StateId NumStates() const override { return acceptor_.num_states(); }
  Weight Final(StateId state) const override {
    return MakeWeight<Weight>(acceptor_.own_final_cost(state));
  }
  size_t NumArcs(StateId state) const override {
    return acceptor_.arcs(state).size() + NumBackoffs(state);
  }
  size_t NumInputEpsilons(StateId state) const override {
    return backoff_label_ == 0 ? NumBackoffs(state) : 0;
  }
  size_t NumOutputEpsilons(StateId state) const override {
    return NumInputEpsilons(state);
  }

  uint64 Properties(uint64 mask, bool test) const override {
    constexpr uint64 kKnown = fst::kExpanded | fst::kAcceptor |
                              fst::kILabelSorted | fst::kOLabelSorted;
    uint64 known = 0;
    return (test ? fst::internal::TestProperties(*this, mask, &known)
                 : kKnown) &
           mask;
  }

  const std::string& Type() const override {
    static const std::string kType = "lexivox-grammar";
    return kType;
  }

  AcceptorFst* Copy(bool /*safe*/ = false) const override {
    return new AcceptorFst(acceptor_, backoff_label_, symbols_);
  }
  const fst::SymbolTable* InputSymbols() const override {
    return symbols_.get();
  }
  const fst::SymbolTable* OutputSymbols() const override {
    return symbols_.get();
  }

  void InitStateIterator(fst::StateIteratorData<Arc>* data) const override {
    data->base = nullptr;
    data->nstates = NumStates();
  }

  void InitArcIterator(StateId state,
                       fst::ArcIteratorData<Arc>* data) const override {
    data->base = new Iterator(*this, state);
  }

 private:
  class Iterator : public fst::ArcIteratorBase<Arc> {
   public:
    Iterator(const AcceptorFst& owner, StateId state)
        : owner_(owner), state_(state), size_(owner.NumArcs(state)) {}

    bool Done() const override { return position_ >= size_; }
    const Arc& Value() const override {
      return arc_ = owner_.ArcAt(state_, position_);
    }
    void Next() override { ++position_; }
    size_t Position() const override { return position_; }
    void Reset() override { position_ = 0; }
    void Seek(size_t position) override { position_ = position; }
    uint8 Flags() const override { return fst::kArcValueFlags; }
    void SetFlags(uint8 /*flags*/, uint8 /*mask*/) override {}

   private:
    const AcceptorFst& owner_;
    StateId state_;
    size_t size_;
    size_t position_ = 0;
    mutable Arc arc_;
  };

  size_t NumBackoffs(StateId state) const {
    return acceptor_.backoff(state) == kNoAcceptorState ? 0 : 1;
  }

  // In label order: an epsilon comes first and a failure label last.
  Arc ArcAt(StateId state, size_t position) const {
    const ArcRange range = acceptor_.arcs(state);
    if (const size_t offset = position - NumInputEpsilons(state);
        offset < range.size()) {
      const uint32_t arc = range.begin + offset;
      return Arc(acceptor_.label(arc), acceptor_.label(arc),
                 MakeWeight<Weight>(acceptor_.cost(arc)), acceptor_.next(arc));
    }
    const AcceptorState shorter = acceptor_.backoff(state);
    const auto rank =
        static_cast<float>(acceptor_.max_depth() - acceptor_.Depth(shorter));
    return Arc(backoff_label_, backoff_label_,
               MakeWeight<Weight>(acceptor_.backoff_cost(state), rank),
               shorter);
  }

  Acceptor acceptor_;
  int backoff_label_;
  std::shared_ptr<const fst::SymbolTable> symbols_;
};

}  // namespace lexivox

#endif  // LEXIVOX_GRAPH_FST_ACCEPTOR_FST_H_
