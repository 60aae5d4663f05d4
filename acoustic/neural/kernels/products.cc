#include <algorithm>

#include "acoustic/neural/kernels/steps.h"
#include "acoustic/neural/kernels/vector_math.h"

namespace lexivox::LEXIVOX_ISA {
namespace {

template <class Word>
using VectorOf = hn::Vec<hn::ScalableTag<Word>>;

// What a tile of the product is made from. It is two vectors wide, and as high
// as the registers hold.
template <class Word, size_t kRows>
struct Tile {
  const Word* rows[kRows];
  const Word* columns[2];
};

HWY_INLINE Floats Broadcast(const float* word) { return Splat(*word); }
HWY_INLINE Words Broadcast(const int32_t* word) {
  // As a float it is a plain load, which leaves the vector units free.
  float bits = 0;
  hwy::CopyBytes<sizeof(bits)>(word, &bits);
  return hn::BitCast(kWords, Splat(bits));
}

// Adds one word of each row times that of each column.
template <auto kAdd, class Word, size_t kRows>
HWY_INLINE void AddWord(const Tile<Word, kRows>& tile, size_t word,
                        VectorOf<Word>* sums) {
  const hn::ScalableTag<Word> tag;
  const auto left =
      Pinned(hn::LoadU(tag, tile.columns[0] + word * kPanelColumns));
  const auto right =
      Pinned(hn::LoadU(tag, tile.columns[1] + word * kPanelColumns));
  LEXIVOX_UNROLLED
  for (size_t row = 0; row < kRows; ++row) {
    const auto input = Broadcast(tile.rows[row] + word);
    sums[2 * row] = kAdd(sums[2 * row], input, left);
    sums[2 * row + 1] = kAdd(sums[2 * row + 1], input, right);
  }
}

template <auto kAdd, class Word, size_t kRows>
HWY_INLINE void SumWords(const Tile<Word, kRows>& tile, size_t num_words,
                         Word* stored) {
  const hn::ScalableTag<Word> tag;
  VectorOf<Word> sums[2 * kRows];
  LEXIVOX_UNROLLED
  for (size_t i = 0; i < 2 * kRows; ++i) sums[i] = hn::Zero(tag);
  for (size_t word = 0; word < num_words; ++word)
    AddWord<kAdd>(tile, word, sums);
  LEXIVOX_UNROLLED
  for (size_t i = 0; i < 2 * kRows; ++i)
    hn::Store(sums[i], tag, stored + i * kLanes);
}

struct ByteProduct {
  using Word = int32_t;
  static constexpr size_t kRows = kLanes == kPanelColumns ? 10 : 6;

  static HWY_INLINE void Sum(const Tile<Word, kRows>& tile, size_t num_words,
                             Word* stored) {
#ifdef LEXIVOX_SUMS_RUNS
    std::fill_n(stored, 2 * kRows * kLanes, 0);
    for (size_t first = 0; first < num_words; first += kWordsInRun) {
      Words runs[2 * kRows] = {};
      AddWord<StartRun>(tile, first, runs);
      LEXIVOX_UNROLLED
      for (size_t word = 1; word < kWordsInRun; ++word)
        AddWord<ExtendRun>(tile, first + word, runs);
      LEXIVOX_UNROLLED
      for (size_t i = 0; i < 2 * kRows; ++i) {
        Word* const sum = stored + i * kLanes;
        hn::Store(hn::Add(hn::Load(kWords, sum), WidenRun(runs[i])), kWords,
                  sum);
      }
    }
#elif defined(LEXIVOX_INPUT_SHIFT)
    Words sums[2 * kRows];
    LEXIVOX_UNROLLED
    for (size_t i = 0; i < 2 * kRows; ++i) sums[i] = hn::Zero(kWords);
    for (size_t first = 0; first < num_words; first += kWordsInRun) {
      Words weights[2][kWordsInRun];
      LEXIVOX_UNROLLED
      for (size_t i = 0; i < 2 * kWordsInRun; ++i)
        weights[i % 2][i / 2] = hn::LoadU(
            kWords, tile.columns[i % 2] + (first + i / 2) * kPanelColumns);
      LEXIVOX_UNROLLED
      for (size_t i = 0; i < 2 * kRows; ++i)
        sums[i] = DotRun(sums[i], tile.rows[i / 2] + first, weights[i % 2]);
    }
    LEXIVOX_UNROLLED
    for (size_t i = 0; i < 2 * kRows; ++i)
      hn::Store(sums[i], kWords, stored + i * kLanes);
#else
    SumWords<DotBytes>(tile, num_words, stored);
#endif
  }
  HWY_INLINE Floats Value(const Word* sum, size_t row, size_t column) const {
    float floor = row_floors[row];
#ifdef LEXIVOX_INPUT_SHIFT
    floor += LEXIVOX_INPUT_SHIFT * row_scales[row];
#endif
    return hn::MulAdd(hn::Mul(hn::ConvertTo(kFloats, hn::Load(kWords, sum)),
                              Splat(row_scales[row])),
                      Read(weights.scales + column),
                      hn::MulAdd(Splat(floor), Read(weights.sums + column),
                                 Read(weights.biases + column)));
  }

  const float* row_scales;
  const float* row_floors;
  ByteWeights weights;
};

HWY_INLINE Floats AddFloats(Floats sum, Floats a, Floats b) {
  return hn::MulAdd(a, b, sum);
}

template <auto kAdd>
struct FloatProduct {
  using Word = float;
  static constexpr size_t kRows = kLanes == kPanelColumns ? 10 : 6;

  static HWY_INLINE void Sum(const Tile<Word, kRows>& tile, size_t num_words,
                             Word* stored) {
    SumWords<kAdd>(tile, num_words, stored);
  }
  static HWY_INLINE Floats Value(const Word* sum, size_t /*row*/,
                                 size_t /*column*/) {
    return Read(sum);
  }
};

template <class Word>
struct Factors {
  const Word* rows;
  size_t row_stride;
  const Word* panels;
  size_t panel_words;  // In each column, of which `num_words` are used.
  size_t num_words;
};

HWY_INLINE void Put(Floats value, Outcome outcome, float* at) {
  if (outcome == Outcome::kAdded) value = hn::Add(value, Read(at));
  if (outcome == Outcome::kRectified) value = hn::Max(value, Splat(0));
  if (outcome == Outcome::kGelu) value = Gelu(value);
  Write(value, at);
}

template <class Product, class Word>
HWY_INLINE void MultiplyTile(const Product& kind, const Factors<Word>& factors,
                             size_t first_row, size_t column, Outcome outcome,
                             const Grid<float>& product) {
  constexpr size_t kRows = Product::kRows;
  const size_t num_rows = std::min(kRows, product.num_rows - first_row);
  Tile<Word, kRows> tile;
  LEXIVOX_UNROLLED
  for (size_t i = 0; i < kRows; ++i) {
    // The last row stands in for those beyond it.
    const size_t row = first_row + std::min(i, num_rows - 1);
    tile.rows[i] = factors.rows + row * factors.row_stride;
    __builtin_prefetch(product.row(row) + column + 2 * kLanes - 1);
  }
  tile.columns[0] =
      factors.panels + PlaceInPanels(column, 0, factors.panel_words);
  tile.columns[1] =
      factors.panels + PlaceInPanels(column + kLanes, 0, factors.panel_words);
  HWY_ALIGN Word sums[2 * kRows * kLanes];
  Product::Sum(tile, factors.num_words, sums);
  for (size_t i = 0; i < num_rows; ++i) {
    const size_t row = first_row + i;
    LEXIVOX_UNROLLED
    for (size_t lane = 0; lane < 2 * kLanes; lane += kLanes)
      Put(kind.Value(&sums[2 * i * kLanes + lane], row, column + lane), outcome,
          product.row(row) + column + lane);
  }
}

// A panel stays in the first cache while it meets a block of rows, which stays
// in the second.
template <class Product>
void Multiply(Product kind, Factors<typename Product::Word> factors,
              Outcome outcome, Grid<float> product) {
  constexpr size_t kBlockWords = size_t{1} << 15;
  constexpr size_t kMostRows = 120;
  const size_t block =
      RoundUp(std::clamp<size_t>(kBlockWords / factors.num_words, 1, kMostRows),
              Product::kRows);
  for (size_t first = 0; first < product.num_rows; first += block) {
    const size_t end = std::min(first + block, product.num_rows);
    for (size_t column = 0; column < product.num_columns;
         column += 2 * kLanes) {
      for (size_t row = first; row < end; row += Product::kRows)
        MultiplyTile(kind, factors, row, column, outcome, product);
    }
  }
}

// A deep panel is taken in equal parts that fit the first cache.
template <auto kAdd>
void MultiplyInParts(Grid<const float> rows, const float* panels,
                     Outcome outcome, Grid<float> product) {
  constexpr size_t kMostWords = 288;
  const size_t depth = rows.num_columns;
  const size_t num_parts = (depth + kMostWords - 1) / kMostWords;
  for (size_t part = 0; part < num_parts; ++part) {
    const size_t first = depth * part / num_parts;
    Multiply(FloatProduct<kAdd>(),
             {rows.data + first, rows.stride, panels + first * kPanelColumns,
              depth, depth * (part + 1) / num_parts - first},
             part == 0 ? outcome : Outcome::kAdded, product);
  }
}

}  // namespace

void MultiplyBytes(const ByteInputs& rows, const ByteWeights& weights,
                   Outcome outcome, Grid<float> product) {
  Multiply(ByteProduct{rows.scales, rows.floors, weights},
           {rows.words, rows.num_words, weights.words, rows.num_words,
            rows.num_words},
           outcome, product);
}

void MultiplyFloats(Grid<const float> rows, const float* panels,
                    Outcome outcome, Grid<float> product) {
  MultiplyInParts<AddFloats>(rows, panels, outcome, product);
}

#ifdef __AVX512BF16__
void MultiplyPairs(Grid<const float> rows, const float* panels, Outcome outcome,
                   Grid<float> product) {
  MultiplyInParts<DotPairs>(rows, panels, outcome, product);
}
#endif

}  // namespace lexivox::LEXIVOX_ISA
