#include "tests/bench/decode/peers.h"

#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>

struct packets {
	AVPacket **items;
	int count;
};

static bool split_into_packets(const char *path, struct packets *packets)
{
	AVFormatContext *format = NULL;
	AVPacket *packet;

	if (avformat_open_input(&format, path, av_find_input_format("gif"), NULL) < 0)
		return false;
	while ((packet = av_packet_alloc()) && av_read_frame(format, packet) >= 0 &&
	       av_dynarray_add_nofree(&packets->items, &packets->count, packet) >= 0)
		continue;
	av_packet_free(&packet);
	avformat_close_input(&format);
	return true;
}

static bool decode_packets(struct trial *trial, const struct packets *packets)
{
	const AVCodec *codec = avcodec_find_decoder(AV_CODEC_ID_GIF);
	AVCodecContext *context = avcodec_alloc_context3(codec);
	AVFrame *frame = av_frame_alloc();
	bool ok = context && frame && avcodec_open2(context, codec, NULL) >= 0;

	for (int i = 0; ok && i < packets->count; i++) {
		ok = avcodec_send_packet(context, packets->items[i]) >= 0;
		while (avcodec_receive_frame(context, frame) >= 0) {
			trial_show(trial, frame->data[0], frame->width, frame->height,
				   (size_t)frame->linesize[0], false);
			/* While we held it, the decoder would have to copy its canvas. */
			av_frame_unref(frame);
		}
	}
	av_frame_free(&frame);
	avcodec_free_context(&context);
	return ok;
}

bool decode_with_libavcodec(struct trial *trial)
{
	struct packets packets = { 0 };

	av_log_set_level(AV_LOG_QUIET);

	bool ok = split_into_packets(trial->path, &packets);
	trial_restart_clock(trial); /* that was libavformat's work */
	ok = ok && decode_packets(trial, &packets);
	for (int i = 0; i < packets.count; i++)
		av_packet_free(&packets.items[i]);
	av_free(packets.items);
	return ok;
}
