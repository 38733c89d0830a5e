"""The thesis's comparison of features, distances and clusterings, on part of the lexicon."""

from collections.abc import Callable, Iterator

import numpy as np
from scipy import ndimage, stats
from scipy.cluster import hierarchy
from scipy.spatial.distance import cdist
from skimage.feature import local_binary_pattern
from sklearn.cluster import KMeans

from recognizer.imaging.blobs import EIGHT_WAYS
from recognizer.lines.dictionaries.features import loci_shares
from recognizer.lines.holistic.blocks import block_means, standardise
from recognizer.lines.holistic.neighbours import CLUSTERS_SEARCHED
from recognizer.training.classic.fitting import means_by_label

CLUSTERS = 40
ISODATA_ROUNDS = 8
MOST_MARKS = 8


def _binary(frame: np.ndarray) -> np.ndarray:
    return frame > 0.35 * frame.max()


def gradient_histogram(frame: np.ndarray) -> np.ndarray:
    """Roberts' gradients in 8 directions and 3 x 6 windows."""
    falling, rising = frame[1:, 1:] - frame[:-1, :-1], frame[1:, :-1] - frame[:-1, 1:]
    direction = (np.arctan2(rising, falling) * 4 / np.pi).round().astype(int) % 8
    rows, columns = np.indices(direction.shape) // 8
    bins = (rows * 6 + columns) * 8 + direction
    return np.bincount(bins.ravel(), np.hypot(falling, rising).ravel(), 144)


def lbp_histogram(frame: np.ndarray) -> np.ndarray:
    patterns = local_binary_pattern((frame * 15).astype(np.uint8), 8, 1, "nri_uniform")
    return np.sqrt(np.bincount(patterns.astype(int).ravel(), minlength=59))


def mark_signal(frame: np.ndarray) -> np.ndarray:
    """From the left, 1 for each mark above the body's fullest row and -1 for each one below."""
    numbers, _ = ndimage.label(_binary(frame), EIGHT_WAYS)
    body = np.bincount(numbers.ravel())[1:].argmax() + 1
    baseline = (numbers == body).sum(axis=1).argmax()
    marks = [box for n, box in enumerate(ndimage.find_objects(numbers), start=1) if n != body]
    marks.sort(key=lambda box: box[1].start)
    signal = [1 if rows.start < baseline else -1 for rows, _ in marks]
    return np.array([*signal, *[0] * MOST_MARKS][:MOST_MARKS])


FEATURES: dict[str, Callable[[np.ndarray], np.ndarray]] = {
    "block means": lambda frame: block_means(frame[np.newaxis])[0],
    "gradient histogram": gradient_histogram,
    "loci": lambda frame: loci_shares(_binary(frame), most_across=3),
    "projections": lambda frame: np.r_[frame.sum(axis=0), frame.sum(axis=1)],
    "LBP": lbp_histogram,
    "mark signal": mark_signal,
}


def nearest_samples(tests: np.ndarray, training: np.ndarray, distance: str) -> np.ndarray:
    if distance == "spearman":
        tests, training = (stats.rankdata(each, axis=1) for each in (tests, training))
    if distance in ("correlation", "spearman"):
        return (standardise(tests) @ standardise(training).T).argmax(axis=1)
    return cdist(tests, training, distance).argmin(axis=1)


def _centres(vectors: np.ndarray, clusters: np.ndarray) -> np.ndarray:
    return standardise(means_by_label(vectors, clusters, clusters.max() + 1))


def isodata(vectors: np.ndarray, clusters: np.ndarray) -> np.ndarray:
    """Even clusters out: split the crowded along their widest feature, and dissolve the tiny."""
    usual = len(vectors) / (clusters.max() + 1)
    for _ in range(ISODATA_ROUNDS):
        centres = []
        for members in (vectors[clusters == cluster] for cluster in np.unique(clusters)):
            mean, spread = members.mean(axis=0), members.std(axis=0)
            if len(members) > 2 * usual:
                step = spread * (spread == spread.max())
                centres += [mean - step, mean + step]
            elif len(members) >= usual / 4:
                centres.append(mean)
        clusters = (vectors @ standardise(np.array(centres)).T).argmax(axis=1)
    return np.unique(clusters, return_inverse=True)[1]


def share_in_clusters(
    tests: np.ndarray,
    truth: np.ndarray,
    centres: np.ndarray,
    clusters: np.ndarray,
    labels: np.ndarray,
    count: int,
) -> float:
    """How often the `count` nearest clusters hold a sample of the right sub-word."""
    holds = np.zeros((labels.max() + 1, len(centres)), bool)
    holds[labels, clusters] = True
    nearest = np.argsort(-tests @ centres.T, axis=1)[:, :count]
    return float(holds[truth[:, None], nearest].any(axis=1).mean())


def compare(frames: np.ndarray, training_pictures: int) -> Iterator[str]:
    """The lines of the tables, from `frames` of (sub-words, pictures, rows, columns)."""
    is_training = np.tile(np.arange(frames.shape[1]) < training_pictures, len(frames))
    every_label = np.arange(len(frames)).repeat(frames.shape[1])
    labels, truth = every_label[is_training], every_label[~is_training]
    flat = frames.reshape(-1, *frames.shape[2:])

    def accuracy(vectors: np.ndarray, distance: str) -> float:
        nearest = nearest_samples(vectors[~is_training], vectors[is_training], distance)
        return float(np.mean(labels[nearest] == truth))

    yield f"Features, by the nearest neighbour and correlation, on {len(frames)} sub-words"
    for name, feature in FEATURES.items():
        yield f"{name}\t{accuracy(np.array([feature(frame) for frame in flat]), 'correlation'):.2%}"
    yield "Distances, with block means (city block and Euclidean are Minkowski's)"
    means = block_means(flat)
    for distance in ("correlation", "cosine", "spearman", "euclidean", "cityblock", "chebyshev"):
        yield f"{distance}\t{accuracy(means, distance):.2%}"

    yield "Clustering\tclusters\tlargest\tin the nearest\tin the four nearest"
    training, tests = standardise(means[is_training]), standardise(means[~is_training])
    tree = hierarchy.fcluster(hierarchy.linkage(training, "average"), CLUSTERS, "maxclust") - 1
    for name, clusters in {
        "k-means": KMeans(CLUSTERS, n_init=1, random_state=0).fit_predict(training),
        "hierarchical": tree,
        "ISODATA": isodata(training, tree),
    }.items():
        centres, sizes = _centres(training, clusters), np.bincount(clusters)
        shares = (
            f"{share_in_clusters(tests, truth, centres, clusters, labels, count):.2%}"
            for count in (1, CLUSTERS_SEARCHED)
        )
        yield "\t".join([name, str(len(sizes)), f"{sizes.max() / sizes.sum():.1%}", *shares])
