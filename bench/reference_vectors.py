"""Print sentence-transformers' vectors for a few texts, against which the tests hold ours.

pip install sentence-transformers
python bench/reference_vectors.py > fixtures/reference_vectors.json
"""

import json

import sentence_transformers  # type: ignore[import-not-found]

MODEL = "sentence-transformers/all-MiniLM-L6-v2"
TEXTS = [
    "Bark mulch slows evaporation.",
    "When did we move the PUMP-41 controller to `v3.7.12`? See [[Pond#Pump|the log]].",
    "Łódź, crème brûlée, 庭のガイド and 🌱",
    # Longer than the 128 tokens at which the tokenizer's own file cuts, and than the model's 256.
    "Sow leeks thinly in March. " * 25 + "Voles tunnel under frozen ground. " * 25,
]

vectors = sentence_transformers.SentenceTransformer(MODEL).encode(TEXTS)
rows = [
    json.dumps({"text": text, "vector": [round(float(number), 5) for number in vector]}, ensure_ascii=False)
    for text, vector in zip(TEXTS, vectors, strict=True)
]
version = f"sentence-transformers {sentence_transformers.__version__}"
print(f'{{"model": "{MODEL}", "made_by": "{version}", "vectors": [')
print(",\n".join(rows), "]}", sep="\n")
