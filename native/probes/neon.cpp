#include <arm_neon.h>

int main(int, char** arguments) {
  const uint8x16x4_t bytes = vld1q_u8_x4(reinterpret_cast<const uint8_t*>(arguments));
  return vgetq_lane_u8(vpaddq_u8(bytes.val[0], bytes.val[3]), 0);
}
