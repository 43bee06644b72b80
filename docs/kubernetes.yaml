# Four shards of a batch. It needs an image of your own that holds segcut, and a ReadWriteMany volume.
apiVersion: batch/v1
kind: Job
metadata:
  name: segcut
spec:
  completionMode: Indexed
  completions: 4
  parallelism: 4
  backoffLimitPerIndex: 2 # A bad picture fails its shard, and must not stop the others.
  template:
    spec:
      restartPolicy: Never
      containers:
        - name: segcut
          image: YOUR_IMAGE
          command: [segcut, batch, /data/photos, --out, /data/masks, --shard, "$(INDEX)/4", --jobs, "2"]
          env:
            - name: INDEX
              valueFrom:
                fieldRef:
                  fieldPath: metadata.annotations['batch.kubernetes.io/job-completion-index']
          resources:
            limits: {cpu: "2", memory: 2Gi}
          volumeMounts:
            - {name: data, mountPath: /data}
      volumes:
        - name: data
          persistentVolumeClaim: {claimName: photos}
