# Speaks each row of vowels.csv into a WAV file that is named by its number.
form Speak
    text folder
endform
table = Read Table from comma-separated file: folder$ + "/vowels.csv"
for row to object[table].nrow
    third = object[table, row, "f3"]
    grid = Create KlattGrid from vowel: "vowel", 0.2, object[table, row, "pitch"],
    ... object[table, row, "f1"], 60, object[table, row, "f2"], 90, third, 130, third + 950, 0.05, 1100
    sound = To Sound
    Scale peak: 0.5
    Save as WAV file: folder$ + "/" + string$(row) + ".wav"
    removeObject: grid, sound
endfor
