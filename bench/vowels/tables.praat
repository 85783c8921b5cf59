# Saves the formant measurements that Praat ships.
form Tables
    text folder
endform
Create formant table (Peterson & Barney 1952)
Save as comma-separated file: folder$ + "/peterson.csv"
Create formant table (Weenink 1985)
Save as comma-separated file: folder$ + "/weenink.csv"
