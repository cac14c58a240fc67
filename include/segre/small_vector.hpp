// The container that keeps ordinary answers off the heap.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <initializer_list>
#include <memory>
#include <stdexcept>
#include <utility>

#include "segre/compiler.hpp"

namespace segre {

/// A contiguous sequence like std::vector, which holds its first N elements in place.
template <class T, std::size_t N>
class SmallVector {
 public:
  using value_type = T;
  using size_type = std::size_t;
  using iterator = T*;
  using const_iterator = const T*;

  // Written out, so that value-initialisation does not clear the storage.
  SmallVector() noexcept : data_(local()) {}
  explicit SmallVector(size_type count) : SmallVector() { resize(count); }
  SmallVector(std::initializer_list<T> items) : SmallVector() { append(items); }
  SmallVector(const SmallVector& other) : SmallVector() { append(other); }
  SmallVector(SmallVector&& other) noexcept : SmallVector() { take(other); }
  ~SmallVector() { release(); }

  SmallVector& operator=(const SmallVector& other) {
    if (this != &other) {
      clear();
      append(other);
    }
    return *this;
  }
  SmallVector& operator=(SmallVector&& other) noexcept {
    if (this != &other) {
      release();
      data_ = local();
      size_ = 0;
      capacity_ = N;
      take(other);
    }
    return *this;
  }

  [[nodiscard]] size_type size() const noexcept { return size_; }
  [[nodiscard]] bool empty() const noexcept { return size_ == 0; }
  [[nodiscard]] T* data() noexcept { return data_; }
  [[nodiscard]] const T* data() const noexcept { return data_; }
  [[nodiscard]] T* begin() noexcept { return data_; }
  [[nodiscard]] const T* begin() const noexcept { return data_; }
  [[nodiscard]] T* end() noexcept { return data_ + size_; }
  [[nodiscard]] const T* end() const noexcept { return data_ + size_; }
  [[nodiscard]] T& front() { return data_[0]; }
  [[nodiscard]] const T& front() const { return data_[0]; }
  [[nodiscard]] T& back() { return data_[size_ - 1]; }
  [[nodiscard]] const T& back() const { return data_[size_ - 1]; }
  T& operator[](size_type index) { return data_[index]; }
  const T& operator[](size_type index) const { return data_[index]; }

  [[nodiscard]] const T& at(size_type index) const {
    if (index >= size_) throw std::out_of_range("segre::SmallVector::at");
    return data_[index];
  }

  template <class... Arguments>
  T& emplace_back(Arguments&&... arguments) {
    if (size_ == capacity_) [[unlikely]] {
      grow(T(std::forward<Arguments>(arguments)...));
    } else {
      std::construct_at(end(), std::forward<Arguments>(arguments)...);
    }
    return data_[size_++];
  }
  void push_back(const T& item) { emplace_back(item); }
  void push_back(T&& item) { emplace_back(std::move(item)); }
  void pop_back() noexcept { std::destroy_at(data_ + --size_); }

  /// Copies in the elements of another container.
  template <class Range>
  void append(const Range& items) {
    for (const T& item : items) emplace_back(item);
  }

  void resize(size_type count) {
    while (size_ > count) pop_back();
    while (size_ < count) emplace_back();
  }

  T* erase(T* first, T* last) {
    if (first != last) {
      const T* kept = std::move(last, end(), first);
      while (end() != kept) pop_back();
    }
    return first;
  }
  T* erase(T* position) { return erase(position, position + 1); }

  void clear() noexcept {
    std::destroy(begin(), end());
    size_ = 0;
  }

 private:
  T* local() noexcept { return static_cast<T*>(static_cast<void*>(&storage_)); }

  // Moves to the heap, with `next` placed after the last element.
  SEGRE_NOINLINE void grow(T&& next) {
    const size_type capacity = size_ + std::max(size_, N);
    T* larger = std::allocator<T>().allocate(capacity);
    std::uninitialized_move(begin(), end(), larger);
    std::construct_at(larger + size_, std::move(next));
    release();
    data_ = larger;
    capacity_ = capacity;
  }

  void release() noexcept {
    std::destroy(begin(), end());
    if (capacity_ != N) std::allocator<T>().deallocate(data_, capacity_);
  }

  void take(SmallVector& other) noexcept {
    if (other.capacity_ == N) {
      for (T& item : other) std::construct_at(data_ + size_++, std::move(item));
      other.clear();
    } else {
      data_ = std::exchange(other.data_, other.local());
      size_ = std::exchange(other.size_, 0);
      capacity_ = std::exchange(other.capacity_, N);
    }
  }

  T* data_;
  size_type size_ = 0;
  size_type capacity_ = N;
  alignas(T) std::array<std::byte, sizeof(std::array<T, N>)> storage_;
};

}  // namespace segre
