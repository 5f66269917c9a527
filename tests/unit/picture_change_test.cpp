#include "unit/kernel_fixture.h"

namespace hdrb::test {
namespace {

class PictureChange : public OnEachInstructionSet {
 protected:
  double change(const Picture& picture) {
    return measure(picture, {.picture_change = true}).picture_change.value();
  }
};

TEST_P(PictureChange, IsTheDifferenceOverTheRootOfTheLuma) {
  EXPECT_EQ(change(CodedPicture(64, 36).fill({64, 512, 512}).view()), 0.0);
  EXPECT_NEAR(change(CodedPicture(64, 36).fill({940, 512, 512}).view()), 1.0 / 3, 1e-12);
  EXPECT_NEAR(change(CodedPicture(64, 36).fill({502, 736, 400}).view()), (0.5 + 0.25 + 0.125) / 3,
              1e-12);
  EXPECT_NEAR(
      change(CodedPicture(64, 36).fill({502, 736, 400}).fill_luma({0, 0, 16, 18}, 64).view()),
      0.5 / 8 / 3 / std::sqrt(0.5), 1e-12);
  change(CodedPicture(1, 1).fill({0, 0, 0}).view());
  EXPECT_EQ(change(CodedPicture(1, 1).fill({1023, 1023, 1023}).view()), 1.0);
  EXPECT_FALSE(measure(CodedPicture(1, 1).view(), {}).picture_change);
}

TEST_P(PictureChange, IgnoresSizeDepthAndWhatIsCropped) {
  change(CodedPicture(128, 72).fill({400, 500, 600}).fill_luma({0, 0, 64, 72}, 800).view());
  EXPECT_EQ(
      change(CodedPicture(2, 1, k444, 8).fill({100, 125, 150}).fill_luma({0, 0, 1, 1}, 200).view()),
      0.0);
  CodedPicture larger = CodedPicture(80, 50, k422).fill({900, 500, 600});
  larger.fill_luma({7, 3, 32, 40}, 800).fill_luma({39, 3, 32, 40}, 400);
  Picture cropped = larger.view();
  cropped.region = {7, 3, 64, 40};
  EXPECT_EQ(change(cropped), 0.0);
}

TEST_P(PictureChange, DependsOnlyOnThePictureBefore) {
  const CodedPicture first = CodedPicture(200, 150).noise(1);
  const CodedPicture second = CodedPicture(200, 150).noise(2);
  change(first.view());
  const double expected = change(second.view());
  EXPECT_GT(expected, 0.0);

  WorkerPool pool(3);
  FrameMeter meter({.row_step = 4, .picture_change = true}, pool, InstructionSet::portable);
  meter.measure(CodedPicture(50, 50).noise(3).view());
  meter.measure(first.view());
  EXPECT_EQ(meter.measure(second.view()).picture_change, expected);
  meter.forget_previous_picture();
  EXPECT_EQ(meter.measure(first.view()).picture_change, 0.0);
}

TEST_P(PictureChange, ComparesRgbAndGreyAsYcbcr) {
  WorkerPool pool(1);
  FrameMeter ycbcr({.picture_change = true}, pool, GetParam());
  const CodedPicture white = CodedPicture(8, 8).fill({940, 512, 512});
  ycbcr.measure(white.view());
  Picture grey = white.view();
  grey.has_chroma = false;
  EXPECT_EQ(ycbcr.measure(grey).picture_change, 0.0);

  FrameMeter rgb({.signal = {.matrix = Matrix::rgb, .range = Range::full}, .picture_change = true},
                 pool, GetParam());
  rgb.set_previous_picture(ycbcr.previous_picture());
  // BT.2020's red has Y′ 0.2627, Cb −0.2627 / 1.8814 and Cr 0.5.
  EXPECT_NEAR(
      rgb.measure(CodedPicture(8, 8, k444).fill({0, 0, 1023}).view()).picture_change.value(),
      (1 - 0.2627 + 0.2627 / 1.8814 + 0.5) / 3, 1e-4);
}

INSTANTIATE_TEST_SUITE_P(Each, PictureChange, testing::ValuesIn(available_instruction_sets()),
                         instruction_set_test_name);

}  // namespace
}  // namespace hdrb::test
