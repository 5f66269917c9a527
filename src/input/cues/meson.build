input_private_deps += dependency('bitstream', include_type: 'system')  # biTStream: headers only
input_sources += files('cue_finder.cpp', 'cue_schedule.cpp', 'scte35.cpp')
