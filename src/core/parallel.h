// Shares a range of work among threads. They are std::threads that end with
// the call: OpenMP is missing on macOS, and a lasting pool hangs after a fork.
#ifndef LUMPY_CORE_PARALLEL_H_
#define LUMPY_CORE_PARALLEL_H_

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cstddef>
#include <exception>
#include <functional>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

namespace lumpy {

// The number of units of work in a chunk, when one unit costs about as much as
// reading `cost` cells of a matrix. It does not depend on the number of
// threads, so neither does the rounding of sums over chunks.
inline std::size_t chunk_size(std::size_t cost) {
  constexpr std::size_t kCellsPerChunk = std::size_t{1} << 18U;
  return std::max<std::size_t>(1, kCellsPerChunk / (cost + 8));
}

class Workers {
 public:
  using Body = std::function<void(std::size_t begin, std::size_t end)>;

  // The calling thread alone calls poll(), which throws to stop the work.
  Workers(std::size_t threads, void (*poll)())
      : threads_(threads), poll_(poll) {}

  // Runs body on each chunk of [0, n). The first exception is thrown again
  // here, once every thread has stopped.
  void run(std::size_t n, std::size_t chunk, const Body& body) const {
    std::atomic<std::size_t> next{0};
    std::mutex lock;
    std::exception_ptr failure;
    const auto work = [&](bool polls) {
      try {
        for (std::size_t begin = next.fetch_add(chunk); begin < n;
             begin = next.fetch_add(chunk)) {
          body(begin, std::min(n, begin + chunk));
          if (polls) {
            poll_when_due();
          }
        }
      } catch (...) {
        next = n;
        const std::lock_guard<std::mutex> guard(lock);
        if (!failure) {
          failure = std::current_exception();
        }
      }
    };
    const std::size_t wanted = std::min(threads_, (n + chunk - 1) / chunk);
    std::vector<std::thread> helpers;
    helpers.reserve(wanted);
    while (helpers.size() + 1 < wanted) {
      try {
        helpers.emplace_back(work, false);
      } catch (const std::system_error&) {
        break;  // The threads that did start do all the work.
      }
    }
    work(true);
    for (std::thread& helper : helpers) {
      helper.join();
    }
    if (failure) {
      std::rethrow_exception(failure);
    }
  }

  // Adds up add(i, total) over [0, n), in an order that only `chunk` decides.
  template <class Total, class Add>
  Total sum(std::size_t n, std::size_t chunk, const Total& zero,
            const Add& add) const {
    std::vector<Total> parts((n + chunk - 1) / chunk, zero);
    run(n, chunk, [&](std::size_t begin, std::size_t end) {
      Total part = zero;
      for (std::size_t i = begin; i < end; ++i) {
        add(i, part);
      }
      parts[begin / chunk] = part;
    });
    Total total = zero;
    for (const Total& part : parts) {
      total = total + part;
    }
    return total;
  }

 private:
  using Clock = std::chrono::steady_clock;

  void poll_when_due() const {
    const Clock::time_point now = Clock::now();
    if (now - polled_ > std::chrono::milliseconds(50)) {
      polled_ = now;
      poll_();
    }
  }

  std::size_t threads_;
  void (*poll_)();
  mutable Clock::time_point polled_ = Clock::now();
};

}  // namespace lumpy

#endif  // LUMPY_CORE_PARALLEL_H_
