// A SoapySDR driver for tests, loaded into SoapySDRServer with LD_PRELOAD. It hears noise, and the
// carriers whose frequencies, in whole kilohertz, are in TEST_CARRIERS. They are far under the last
// bit of 8. Its arguments are `retune_ms`, and `overflow_ms`, after which it loses samples once.
// Each setting is printed on standard output.
#include <SoapySDR/Device.hpp>
#include <SoapySDR/Errors.hpp>
#include <SoapySDR/Registry.hpp>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <deque>
#include <mutex>
#include <random>
#include <sstream>
#include <thread>

using namespace SoapySDR;
using Clock = std::chrono::steady_clock;
using Seconds = std::chrono::duration<double>;

static const size_t BUFFER = 65536, NOISE = 1 << 21;
/** A reader that is this many seconds behind loses them, as with a real driver. */
static const double MOST_BEHIND = 1;

static void report(const std::string &setting, const std::string &value) {
  printf("set %s %s\n", setting.c_str(), value.c_str());
  fflush(stdout);
}

class TestRadio : public Device {
  double rate = 2.5e6, retuneSeconds = 0, overflowSeconds = INFINITY;
  std::mutex mutex;
  std::mt19937 random;
  std::vector<short> noise;
  /** From each retune on, a millisecond of the carriers. The first is that of the next sample. */
  std::deque<std::pair<Clock::time_point, std::vector<short>>> waves{{Clock::now(), {0, 0}}};
  Clock::time_point start;
  bool isActive = false;
  size_t given = 0;

  double secondsAt(Clock::time_point time) const { return Seconds(time - start).count(); }

 public:
  explicit TestRadio(const Kwargs &args) : noise(NOISE + 2 * BUFFER) {
    if (args.count("retune_ms")) retuneSeconds = stod(args.at("retune_ms")) / 1000;
    if (args.count("overflow_ms")) overflowSeconds = stod(args.at("overflow_ms")) / 1000;
    std::normal_distribution<float> normal(0, 30);
    for (short &value : noise) value = lround(normal(random));
  }

  std::string getHardwareKey() const override { return "TestRadio"; }
  std::vector<std::string> getStreamFormats(int, size_t) const override { return {"CS16"}; }
  std::vector<double> listSampleRates(int, size_t) const override { return {2.5e6, 10e6}; }
  void setSampleRate(int, size_t, double value) override { rate = value; }
  double getSampleRate(int, size_t) const override { return rate; }
  RangeList getFrequencyRange(int, size_t) const override { return {Range(24e6, 6e9)}; }
  std::vector<std::string> listGains(int, size_t) const override { return {"LNA", "VGA"}; }
  Range getGainRange(int, size_t, const std::string &) const override { return Range(0, 15); }
  void setGain(int, size_t, const std::string &name, double value) override {
    report(name, std::to_string(value));
  }
  ArgInfoList getSettingInfo() const override {
    ArgInfo info;
    info.key = "biastee";
    return {info};
  }
  void writeSetting(const std::string &key, const std::string &value) override { report(key, value); }

  void setFrequency(int, size_t, double center, const Kwargs &) override {
    std::vector<short> wave(2 * rate / 1000);
    std::istringstream carriers(getenv("TEST_CARRIERS"));
    for (double kilohertz; carriers >> kilohertz;) {
      const double turn = 2 * M_PI * 1000 * round(kilohertz - center / 1000) / rate;
      for (size_t at = 0; fabs(turn) < M_PI && 2 * at < wave.size(); at++) {
        wave[2 * at] += lround(100 * cos(turn * at));
        wave[2 * at + 1] += lround(100 * sin(turn * at));
      }
    }
    std::this_thread::sleep_for(Seconds(retuneSeconds));
    std::lock_guard<std::mutex> lock(mutex);
    waves.emplace_back(Clock::now(), wave);
  }

  Stream *setupStream(int, const std::string &, const std::vector<size_t> &, const Kwargs &) override {
    return reinterpret_cast<Stream *>(this);
  }
  size_t getStreamMTU(Stream *) const override { return BUFFER; }
  int activateStream(Stream *, int, long long, size_t) override {
    std::lock_guard<std::mutex> lock(mutex);
    start = Clock::now();
    given = 0;
    isActive = true;
    return 0;
  }
  int deactivateStream(Stream *, int, long long) override {
    std::lock_guard<std::mutex> lock(mutex);
    isActive = false;
    return 0;
  }

  int readStream(Stream *, void *const *buffers, size_t count, int &, long long &, long timeoutUs) override {
    std::unique_lock<std::mutex> lock(mutex);
    // Samples come in whole buffers, once the last of one has been taken.
    const size_t end = (given / BUFFER + 1) * BUFFER;
    const double wait = isActive ? end / rate - secondsAt(Clock::now()) : INFINITY;
    lock.unlock();
    std::this_thread::sleep_for(Seconds(std::min(wait, timeoutUs / 1e6)));
    if (wait > timeoutUs / 1e6) return SOAPY_SDR_TIMEOUT;
    lock.lock();
    if (given / rate > overflowSeconds || wait < -MOST_BEHIND) {
      overflowSeconds = INFINITY;
      given = end + BUFFER * static_cast<size_t>(std::max(0.0, -wait) * rate / BUFFER);
      return SOAPY_SDR_OVERFLOW;
    }
    const auto untilRetune = [&] { return waves.size() > 1 ? secondsAt(waves[1].first) * rate - given : INFINITY; };
    while (untilRetune() < 1) waves.pop_front();
    count = std::min<double>(std::min(count, end - given), untilRetune());
    short *samples = static_cast<short *>(buffers[0]);
    const short *hiss = &noise[random() % NOISE];
    const std::vector<short> &wave = waves[0].second;
    for (size_t at = 0, phase = 2 * given % wave.size(); at < 2 * count; at++) {
      samples[at] = hiss[at] + wave[phase];
      if (++phase == wave.size()) phase = 0;
    }
    given += count;
    return count;
  }
};

static KwargsList findRadio(const Kwargs &args) { return {args}; }
static Device *makeRadio(const Kwargs &args) { return new TestRadio(args); }
static Registry registry("test", &findRadio, &makeRadio, SOAPY_SDR_ABI_VERSION);

// The server ends unless it finds Avahi's daemon. These stand in for one that publishes nothing.
extern "C" {
void *avahi_client_new(void *, int, void *, void *, int *) { return &registry; }
void avahi_client_free(void *) {}
int avahi_client_get_state(void *) { return 2; }
void *avahi_entry_group_new(void *, void *, void *) { return nullptr; }
const char *avahi_client_get_version_string(void *) { return ""; }
const char *avahi_client_get_host_name(void *) { return ""; }
const char *avahi_client_get_domain_name(void *) { return ""; }
const char *avahi_client_get_host_name_fqdn(void *) { return ""; }
}
