// A stand-in for librtlsdr, loaded with LD_PRELOAD, so that a program runs its configuration
// unchanged. Every dongle hears noise and, after DONGLE_START seconds, one AM transmitter on
// DONGLE_SIGNAL hertz. A retune takes DONGLE_RETUNE_MS, if that is set. Each setting is printed on
// standard output.
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

typedef struct {
  uint32_t index;
  volatile uint32_t center, rate;
  volatile int cancelled;
} dongle;

static int report(dongle *d, const char *setting, long value) {
  printf("%u %s %ld\n", d->index, setting, value);
  fflush(stdout);
  return 0;
}

uint32_t rtlsdr_get_device_count(void) { return 8; }
const char *rtlsdr_get_device_name(uint32_t index) { return "stand-in"; }
int rtlsdr_get_device_usb_strings(uint32_t index, char *maker, char *product, char *serial) {
  if (maker) strcpy(maker, "none");
  if (product) strcpy(product, "stand-in");
  if (serial) sprintf(serial, "%08u", index + 1);
  return 0;
}
int rtlsdr_open(dongle **d, uint32_t index) {
  *d = calloc(1, sizeof(dongle));
  (*d)->index = index;
  return 0;
}
int rtlsdr_close(dongle *d) { return 0; }
int rtlsdr_set_sample_rate(dongle *d, uint32_t rate) { return report(d, "rate", d->rate = rate); }
int rtlsdr_set_center_freq(dongle *d, uint32_t hz) {
  if (getenv("DONGLE_RETUNE_MS")) usleep(1000 * atoi(getenv("DONGLE_RETUNE_MS")));
  return report(d, "center", d->center = hz);
}
int rtlsdr_set_bias_tee(dongle *d, int on) { return report(d, "bias", on); }
int rtlsdr_set_direct_sampling(dongle *d, int input) { return report(d, "direct", input); }
int rtlsdr_set_offset_tuning(dongle *d, int on) { return 0; }
int rtlsdr_set_testmode(dongle *d, int on) { return 0; }
int rtlsdr_set_freq_correction(dongle *d, int ppm) { return report(d, "ppm", ppm); }
int rtlsdr_set_tuner_gain(dongle *d, int tenths) { return report(d, "gain", tenths); }
int rtlsdr_get_tuner_gain(dongle *d) { return 0; }
int rtlsdr_get_tuner_type(dongle *d) { return 5; }
int rtlsdr_set_tuner_gain_mode(dongle *d, int manual) { return 0; }
int rtlsdr_set_agc_mode(dongle *d, int on) { return 0; }
int rtlsdr_reset_buffer(dongle *d) { return 0; }
int rtlsdr_cancel_async(dongle *d) { return d->cancelled = 1, 0; }
int rtlsdr_get_tuner_gains(dongle *d, int *tenths) {
  for (int at = 0; tenths && at < 50; at++) tenths[at] = 10 * at;
  return 50;
}

int rtlsdr_read_async(dongle *d, void (*deliver)(unsigned char *, uint32_t, void *), void *context,
                      uint32_t buffers, uint32_t length) {
  const double signal = atof(getenv("DONGLE_SIGNAL")), start = atof(getenv("DONGLE_START"));
  // The driver's default. A block is made in pieces, so that a command lands inside it.
  if (length == 0) length = 262144;
  const uint32_t piece = 8192;
  unsigned char *bytes = malloc(length);
  unsigned seed = d->index + 1;
  struct timespec due;
  clock_gettime(CLOCK_MONOTONIC, &due);
  double time = 0;
  for (d->cancelled = 0; !d->cancelled;) {
    for (uint32_t from = 0; from < length; from += piece) {
      const uint32_t to = from + piece < length ? from + piece : length;
      const double offset = signal - d->center, rate = d->rate;
      for (uint32_t at = from; at < to; at += 2, time += 1 / rate) {
        double i = 0, q = 0;
        if (time > start && fabs(offset) < rate / 2) {
          const double level = 20 * fmin(1, 100 * (time - start)) * (1 + 0.7 * sin(2000 * M_PI * time));
          i = level * cos(2 * M_PI * offset * time);
          q = level * sin(2 * M_PI * offset * time);
        }
        bytes[at] = 121 + rand_r(&seed) % 15 + i;
        bytes[at + 1] = 121 + rand_r(&seed) % 15 + q;
      }
      due.tv_nsec += 5e8 * (to - from) / rate;
      due.tv_sec += due.tv_nsec / 1000000000;
      due.tv_nsec %= 1000000000;
      clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &due, NULL);
    }
    deliver(bytes, length, context);
  }
  free(bytes);
  return 0;
}
