#include "model/parallel.hpp"

#include <atomic>
#include <future>
#include <mutex>
#include <thread>

#include "support/stop.hpp"

namespace segre {

unsigned detail::thread_count(const Batch& batch) {
  constexpr unsigned most = 1024;
  return std::clamp(batch.threads > 0 ? batch.threads : std::thread::hardware_concurrency(), 1U, most);
}

bool detail::parallel_for(std::size_t count, const Batch& batch, const std::function<void(std::size_t)>& work) {
  const std::size_t threads = std::min<std::size_t>(thread_count(batch), std::max<std::size_t>(count, 1));
  const std::size_t chunk = std::clamp<std::size_t>(count / (threads * 64), 1, 256);
  std::atomic<std::size_t> next = 0;
  std::atomic<std::size_t> done = 0;
  std::atomic<bool> failed = false;
  std::mutex guard;
  std::exception_ptr failure;
  const auto guarded = [&](const auto& task) {
    try {
      task();
    } catch (...) {
      // The first failure stops the other threads, so theirs are only echoes.
      const std::lock_guard lock(guard);
      if (!failed.exchange(true)) failure = std::current_exception();
    }
  };
  const auto run = [&](bool reports) {
    for (std::size_t first = 0; !failed && (first = next.fetch_add(chunk)) < count;) {
      std::size_t i = first;
      for (; i < std::min(first + chunk, count) && !batch.stop.stop_requested(); ++i) {
        checkpoint();
        work(i);
      }
      const std::size_t so_far = done += i - first;
      if (reports && batch.progress && so_far < count) batch.progress(so_far, count);
      if (batch.stop.stop_requested()) return;
    }
  };
  std::vector<std::future<void>> helpers;
  guarded([&] {
    for (std::size_t i = 1; i < threads; ++i) {
      helpers.push_back(std::async(std::launch::async, [&] {
        const StopScope scope([&] { return failed.load(); });
        guarded([&] { run(false); });
      }));
    }
    run(true);
    // This thread's scopes speak for the helpers too.
    for (const std::future<void>& helper : helpers) {
      while (helper.wait_for(std::chrono::milliseconds(1)) != std::future_status::ready) poll_stop();
    }
  });
  helpers.clear();
  if (failure) std::rethrow_exception(failure);
  if (done == count && batch.progress) batch.progress(count, count);
  return done == count;
}

std::vector<PairResult> intersect_all(std::span<const PairJob> jobs, const Batch& batch) {
  std::vector<PairResult> results;
  results.reserve(jobs.size());
  while (results.size() < jobs.size()) {
    detail::checkpoint();
    results.emplace_back().intersection.complete = false;
  }
  detail::parallel_for(jobs.size(), batch, [&](std::size_t i) {
    try {
      results[i].intersection = intersect(jobs[i].a, jobs[i].b, detail::within_batch(jobs[i].options, batch));
    } catch (const Stopped&) {
      throw;
    } catch (const std::exception& error) {
      results[i].error = error.what();
    }
  });
  return results;
}

}  // namespace segre
