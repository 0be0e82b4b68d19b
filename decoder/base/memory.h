// Containers whose memory is charged to a Budget, and whose growth can fail.

#ifndef DECODER_BASE_MEMORY_H_
#define DECODER_BASE_MEMORY_H_

#include <algorithm>
#include <cstddef>
#include <memory>
#include <new>
#include <span>
#include <type_traits>
#include <utility>

#include "decoder/base/budget.h"
#include "decoder/base/bytes.h"
#include "decoder/base/unchecked.h"

namespace sluice {

// An array of fixed size.
template <typename T>
class Buffer {
 public:
  Buffer() = default;
  ~Buffer() { Release(); }

  Buffer(Buffer&& other) noexcept
      : budget_(other.budget_), items_(std::exchange(other.items_, {})) {}
  Buffer& operator=(Buffer&& other) noexcept {
    std::swap(budget_, other.budget_);
    std::swap(items_, other.items_);
    return *this;
  }
  Buffer(const Buffer&) = delete;
  Buffer& operator=(const Buffer&) = delete;

  // Replaces the contents with `count` zeroed or default-constructed items.
  Status Allocate(Budget& budget, CheckedSize count) {
    SLUICE_RETURN_IF_ERROR(Acquire(budget, count));
    std::uninitialized_value_construct_n(items_.data(), items_.size());
    return Ok();
  }

  // For large arrays whose owner writes each item before reading it, so that
  // pages a short file never reaches are never touched.
  Status AllocateUninitialized(Budget& budget, CheckedSize count) {
    static_assert(std::is_trivial_v<T>);
    return Acquire(budget, count);
  }

  void Release() {
    if (items_.empty()) return;
    std::destroy(items_.begin(), items_.end());
    budget_->Free(items_.data(), items_.size_bytes());
    items_ = {};
  }

  std::span<T> span() { return items_; }
  std::span<const T> span() const { return items_; }
  size_t size() const { return items_.size(); }
  bool empty() const { return items_.empty(); }
  T& operator[](size_t index) { return items_[index]; }
  const T& operator[](size_t index) const { return items_[index]; }
  auto begin() { return span().begin(); }
  auto end() { return span().end(); }
  auto begin() const { return span().begin(); }
  auto end() const { return span().end(); }

 private:
  Status Acquire(Budget& budget, CheckedSize count) {
    Release();
    if (count.value() == 0) return Ok();
    SLUICE_ASSIGN_OR_RETURN(void* block, budget.Allocate(count * sizeof(T)));
    budget_ = &budget;
    SLUICE_UNCHECKED_BEGIN
    items_ = {static_cast<T*>(block), static_cast<size_t>(count.value())};
    SLUICE_UNCHECKED_END
    return Ok();
  }

  Budget* budget_ = nullptr;
  std::span<T> items_;
};

// An array that grows. Its capacity is a power of two unless reserved, so the
// memory charged depends on its size and not on the pieces it grew by.
template <typename T>
class Vector {
 public:
  Vector() = default;
  ~Vector() = default;
  Vector(Vector&& other) noexcept
      : storage_(std::move(other.storage_)),
        size_(std::exchange(other.size_, 0)) {}
  Vector& operator=(Vector&& other) noexcept {
    std::swap(storage_, other.storage_);
    std::swap(size_, other.size_);
    return *this;
  }
  Vector(const Vector&) = delete;
  Vector& operator=(const Vector&) = delete;

  Status Reserve(Budget& budget, CheckedSize capacity) {
    if (capacity.FitsIn(storage_.size())) return Ok();
    Buffer<T> larger;
    SLUICE_RETURN_IF_ERROR(larger.Allocate(budget, capacity));
    std::ranges::move(span(), larger.begin());
    storage_ = std::move(larger);
    return Ok();
  }

  Status PushBack(Budget& budget, T item) {
    SLUICE_RETURN_IF_ERROR(MakeRoom(budget, 1));
    storage_[size_++] = std::move(item);
    return Ok();
  }

  Status Append(Budget& budget, std::span<const T> items) {
    SLUICE_RETURN_IF_ERROR(MakeRoom(budget, items.size()));
    CopyTo(items, storage_.span().subspan(size_));
    size_ += items.size();
    return Ok();
  }

  // Drops the items from `size` on, and keeps the capacity.
  void Truncate(size_t size) {
    if constexpr (!std::is_trivially_destructible_v<T>) {
      for (T& item : span().subspan(size)) item = T();
    }
    size_ = span().first(size).size();
  }
  void clear() { Truncate(0); }

  std::span<T> span() { return storage_.span().first(size_); }
  std::span<const T> span() const { return storage_.span().first(size_); }
  size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  T& operator[](size_t index) { return span()[index]; }
  const T& operator[](size_t index) const { return span()[index]; }
  T& back() { return span().back(); }
  auto begin() { return span().begin(); }
  auto end() { return span().end(); }
  auto begin() const { return span().begin(); }
  auto end() const { return span().end(); }

 private:
  // Doubles step by step, so that one large append charges what many small
  // ones would.
  Status MakeRoom(Budget& budget, size_t more) {
    constexpr size_t kSmallest = 16;
    while (storage_.size() - size_ < more) {
      SLUICE_RETURN_IF_ERROR(
          Reserve(budget, storage_.empty() ? kSmallest
                                           : CheckedSize(storage_.size()) * 2));
    }
    return Ok();
  }

  Buffer<T> storage_;
  size_t size_ = 0;
};

// Remembers the block, because a base pointer knows neither its start nor size.
struct BudgetDeleter {
  template <typename T>
  void operator()(T* object) const {
    std::destroy_at(object);
    budget->Free(block, size);
  }

  Budget* budget = nullptr;
  void* block = nullptr;
  size_t size = 0;
};

template <typename T>
using Owned = std::unique_ptr<T, BudgetDeleter>;

// Makes a T, to be held as a Base.
template <typename T, typename Base = T, typename... Args>
Result<Owned<Base>> MakeOwned(Budget& budget, Args&&... args) {
  static_assert(alignof(T) <= kBlockAlignment);
  SLUICE_ASSIGN_OR_RETURN(void* block, budget.Allocate(sizeof(T)));
  return Owned<Base>(new (block) T(std::forward<Args>(args)...),
                     BudgetDeleter{&budget, block, sizeof(T)});
}

}  // namespace sluice

#endif  // DECODER_BASE_MEMORY_H_
