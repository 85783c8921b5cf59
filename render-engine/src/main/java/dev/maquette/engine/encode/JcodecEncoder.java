package dev.maquette.engine.encode;

import dev.maquette.kit.codec.Pixels;
import dev.maquette.sound.Sound;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import org.jcodec.codecs.h264.H264Encoder;
import org.jcodec.codecs.h264.encode.RateControl;
import org.jcodec.codecs.h264.io.model.SeqParameterSet;
import org.jcodec.codecs.h264.io.model.SliceType;
import org.jcodec.codecs.h264.io.model.VUIParameters;
import org.jcodec.common.AudioFormat;
import org.jcodec.common.Codec;
import org.jcodec.common.MuxerTrack;
import org.jcodec.common.VideoCodecMeta;
import org.jcodec.common.VideoEncoder;
import org.jcodec.common.io.NIOUtils;
import org.jcodec.common.io.SeekableByteChannel;
import org.jcodec.common.model.ColorSpace;
import org.jcodec.common.model.Packet;
import org.jcodec.common.model.Picture;
import org.jcodec.common.model.Size;
import org.jcodec.containers.mp4.Brand;
import org.jcodec.containers.mp4.muxer.MP4Muxer;
import org.jcodec.containers.mp4.muxer.PCMMP4MuxerTrack;
import org.jspecify.annotations.Nullable;

/** H.264 in pure Java, for machines without ffmpeg. Its files are several times larger. */
final class JcodecEncoder implements Encoder {
    private static final int TICKS_PER_SECOND = 90_000;

    private final Reel reel;
    private final SeekableByteChannel out;
    private final MP4Muxer muxer;
    private final MuxerTrack track;
    private final @Nullable PCMMP4MuxerTrack voice;
    private final H264Encoder encoder;
    private final ByteBuffer encoded;
    private int added;

    /** The same quantizer everywhere. */
    private record EvenQuality(int quantizer) implements RateControl {
        @Override
        public int startPicture(Size size, int maxSize, SliceType type) {
            return quantizer;
        }

        @Override
        public int initialQpDelta() {
            return 0;
        }

        @Override
        public int accept(int bits) {
            return 0;
        }
    }

    /** States the colour space, which players would otherwise guess from the size. */
    private static final class Bt709Encoder extends H264Encoder {
        Bt709Encoder(int quality) {
            super(new EvenQuality(Yuv.quantizer(quality)));
        }

        @Override
        public SeqParameterSet initSPS(Size size) {
            VUIParameters display = new VUIParameters();
            display.videoSignalTypePresentFlag = true;
            display.videoFormat = 5;
            display.colourDescriptionPresentFlag = true;
            display.colourPrimaries = 1;
            display.transferCharacteristics = 13;
            display.matrixCoefficients = 1;
            SeqParameterSet sequence = super.initSPS(size);
            sequence.vuiParams = display;
            return sequence;
        }
    }

    JcodecEncoder(Reel reel, Path output) throws IOException {
        this.reel = reel;
        encoder = new Bt709Encoder(reel.quality());
        encoded = ByteBuffer.allocate(padded(reel.width()) * padded(reel.height()) * 3);
        out = NIOUtils.writableChannel(output.toFile());
        muxer = MP4Muxer.createMP4Muxer(out, Brand.MP4);
        track = muxer.addVideoTrack(
                Codec.H264,
                VideoCodecMeta.createSimpleVideoCodecMeta(
                        new Size(reel.fileWidth(), reel.fileHeight()), ColorSpace.YUV420));
        Sound sound = reel.sound();
        voice = sound == null ? null : muxer.addPCMAudioTrack(new AudioFormat(sound.rate(), 16, 1, true, false));
    }

    @Override
    public void add(Pixels frame) throws IOException {
        Yuv yuv = Yuv.of(frame, reel.fileWidth(), reel.fileHeight());
        byte[][] planes = {yuv.luma(), yuv.blue(), yuv.red()};
        for (byte[] plane : planes) {
            // The library's samples are signed.
            for (int i = 0; i < plane.length; i++) {
                plane[i] ^= (byte) 0x80;
            }
        }
        Picture picture = Picture.createPicture(reel.fileWidth(), reel.fileHeight(), planes, ColorSpace.YUV420J);
        VideoEncoder.EncodedFrame result = encoder.encodeFrame(picture, encoded.clear());
        long ticks = Math.round(TICKS_PER_SECOND / reel.framesPerSecond());
        Packet.FrameType type = result.isKeyFrame() ? Packet.FrameType.KEY : Packet.FrameType.INTER;
        track.addFrame(Packet.createPacket(
                NIOUtils.clone(result.getData()), added * ticks, TICKS_PER_SECOND, ticks, added, type, null));
        Sound sound = reel.sound();
        if (voice != null && sound != null) {
            voice.addSamples(ByteBuffer.wrap(
                    sound.slice(reel.timeline().at(added), reel.timeline().at(added + 1))
                            .pcm16()));
        }
        added++;
    }

    @Override
    public List<String> warnings() {
        return voice == null
                ? List.of()
                : List.of(
                        "audio: without ffmpeg and x264 the sound is uncompressed, which not every player takes. Install them for AAC.");
    }

    @Override
    public void finish(Runnable checkpoint) throws IOException {
        muxer.finish();
    }

    @Override
    public void close() throws IOException {
        out.close();
    }

    private static int padded(int side) {
        return (side + 15) & ~15;
    }
}
